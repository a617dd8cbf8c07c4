-- A journal of version 1, which every later version must open. Its entries are made up.
PRAGMA application_id = 1098216291;
PRAGMA user_version = 1;
CREATE TABLE events (
    id INTEGER PRIMARY KEY, source TEXT NOT NULL, mode TEXT NOT NULL,
    start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL, offset_ms INTEGER NOT NULL,
    detected TEXT NOT NULL, label TEXT NOT NULL, reviewed INTEGER NOT NULL DEFAULT 0,
    confidence REAL NOT NULL, pitch_hz REAL, interval_s REAL,
    UNIQUE (source, start_ms, detected));
CREATE INDEX events_by_time ON events (start_ms);
CREATE INDEX sounds_by_time ON events (start_ms) WHERE label <> 'beat';
CREATE TABLE clips (
    event INTEGER PRIMARY KEY REFERENCES events ON DELETE CASCADE,
    start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL, wav BLOB NOT NULL);
CREATE INDEX clips_by_time ON clips (start_ms);
CREATE TABLE spans (
    source TEXT NOT NULL, mode TEXT NOT NULL, start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL,
    PRIMARY KEY (source, start_ms)) WITHOUT ROWID;
CREATE TABLE alerts (
    id TEXT PRIMARY KEY, rule TEXT NOT NULL, kind TEXT NOT NULL, source TEXT NOT NULL, time_ms INTEGER NOT NULL,
    text TEXT NOT NULL, acknowledged_ms INTEGER, delivery TEXT NOT NULL);
CREATE INDEX alerts_by_time ON alerts (time_ms);
CREATE TABLE takes (id INTEGER PRIMARY KEY AUTOINCREMENT, label TEXT NOT NULL, time_ms INTEGER NOT NULL, wav BLOB NOT NULL);
CREATE TABLE documents (name TEXT PRIMARY KEY, json TEXT NOT NULL);
INSERT INTO events VALUES (1, 'chest', 'Lung', 1773527402000, 1773527403500, 2000, 'wheeze', 'wheeze', 0, 0.91, 410, NULL);
INSERT INTO events VALUES (2, 'neck', 'Body', 1773527409000, 1773527409400, 9000, 'cough', 'sniffle', 1, 0.6, NULL, NULL);
INSERT INTO clips VALUES (1, 1773527401250, 1773527404250,
    X'524946462800000057415645666d74201000000001000100401f0000803e0000020010006461746104000000e80318fc');
INSERT INTO spans VALUES ('chest', 'Lung', 1773527400000, 1773527460000), ('neck', 'Body', 1773527400000, 1773527460000);
INSERT INTO alerts VALUES ('a1', 'Wheezing', 'Share', 'chest', 1773527403500, 'Wheeze for 3% of the last 60 s', NULL, 'Pending');
INSERT INTO documents VALUES ('settings', '{"journal_days":365,"clip_days":7,"clip_megabytes":1000,"rules":[
    {"name":"Wheezing","kind":"share","minutes":1,"cooldown_minutes":30,"enabled":true,"source":null,"label":"wheeze","percent":2,
    "count":null,"low":null,"high":null}]}');
