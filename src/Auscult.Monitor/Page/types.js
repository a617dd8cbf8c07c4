// @ts-check
// The shapes of the monitor's JSON, as docs/monitor-api.md describes them.

/**
 * @typedef {"lung" | "body" | "pulse"} Mode
 * @typedef {{id: number, source: string, mode: Mode, start: string, end: string, label: string, detected: string,
 *   confidence: number, reviewed: boolean, has_clip: boolean, pitch_hz: number | null}} SoundEvent
 * @typedef {{id: string, rule: string, source: string, time: string, text: string, acknowledged: string | null,
 *   delivery: "none" | "pending" | "delivered"}} Alert
 * @typedef {{name: string, kind: "browser" | "pipe" | "file" | "serial", mode: Mode,
 *   state: "waiting" | "live" | "gap" | "stopped" | "ended" | "failed", detail: string | null, last_heard: string | null,
 *   level_db: number | null, quality: "good" | "flat" | "clipping" | "poor" | null, pulse_per_minute: number | null,
 *   lost_packets: number}} Source
 * @typedef {{mode: Mode, sources: Source[], journal_problem: string | null, lost_entries: number, webhook: string | null,
 *   webhook_problem: string | null, personal_model: boolean}} Status
 * @typedef {{source: string, kind: "spectrogram" | "wave", columns_per_s: number, column_bytes: number, end: string,
 *   columns: string}} View
 * @typedef {{events: SoundEvent[], unsaved_events: SoundEvent[], unsaved_alerts: Alert[], clips: number[], views: View[],
 *   alerts_changed: boolean, reload: boolean, status: Status | null}} Update
 * @typedef {{start: string, heard_s: number, wheeze_percent: number | null, crackles: number | null, coughs: number | null,
 *   meals: number | null, drinks: number | null, pulse_per_minute: number | null}} HistoryRow
 * @typedef {"share" | "count" | "pulse" | "meal" | "signal_lost"} RuleKind
 * @typedef {{name: string, kind: RuleKind, enabled: boolean, cooldown_minutes: number, minutes?: number, source?: string | null,
 *   label?: string | null, percent?: number | null, count?: number | null, low?: number | null, high?: number | null}} Rule
 * @typedef {{journal_days: number, clip_days: number, clip_megabytes: number, rules: Rule[]}} Settings
 * @typedef {{label: string, held_back: number, right: number, right_before: number}} ClassScore
 * @typedef {{time: string, takes: number, corrections: number, classes: ClassScore[]}} Grades
 * @typedef {{takes: {id: number, label: string, time: string}[], corrections: number, least_takes: number,
 *   progress: {stage: string, done: number} | null, problem: string | null, grades: Grades | null, in_use: boolean}} Teaching
 */
export {};
