"""Writes learners.json: scikit-learn's answers on small random data. Run it in this folder."""
import json
from typing import Any

import numpy as np
from scipy.stats import bootstrap
from sklearn import metrics
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.feature_selection import f_classif
from sklearn.model_selection import PredefinedSplit, cross_val_predict
from sklearn.multiclass import OneVsRestClassifier
from sklearn.naive_bayes import GaussianNB
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC, LinearSVC

rng = np.random.default_rng(1)
classes = rng.permutation(np.repeat([0, 1, 2], [70, 45, 25]))
mixing = np.eye(7) + 0.4 * rng.normal(size=(7, 7))
points = (rng.normal(size=(140, 7)) + 0.7 * rng.normal(size=(3, 7))[classes]) @ mixing
points = np.round(points * [1, 10, 0.1, 3, 1, 1, 2] + [0, -50, 1, 0, 5, 0, 0], 3)
x, y, probes = points[:120], classes[:120], points[120:]
folds = np.arange(120) % 3


def discriminant() -> Any:
    return LinearDiscriminantAnalysis(solver="lsqr", priors=np.full(3, 1 / 3))


def margins(machine: Any, target: Any) -> Any:
    return make_pipeline(StandardScaler(), OneVsRestClassifier(machine)).fit(x, target).decision_function(probes)


def recall(columns: list[int]) -> float:
    called = cross_val_predict(discriminant(), x[:, columns], y, cv=PredefinedSplit(folds))
    return float(metrics.balanced_accuracy_score(y, called))


# With classes of one size, the correlation ratio follows from the F statistic.
even = np.sort(np.concatenate([np.flatnonzero(y == c)[:18] for c in range(3)]))
f = f_classif(x[even], y[even])[0]
ratios = np.sqrt(2 * f / (2 * f + len(even) - 3))


def merit(columns: list[int]) -> float:
    return float(ratios[columns].sum() / np.sqrt(np.abs(np.corrcoef(x[even].T))[np.ix_(columns, columns)].sum()))


def greedy(goodness: Any, count: int) -> list[int]:
    chosen: list[int] = []
    for _ in range(count):
        chosen.append(max((j for j in range(7) if j not in chosen), key=lambda j: goodness(chosen + [j])))
    return chosen


linear = LinearSVC(C=0.5, loss="hinge", class_weight="balanced", tol=1e-8, max_iter=10**7)
radial = SVC(C=2, gamma=0.2, class_weight="balanced", tol=1e-6)
truth = rng.random(200) < 0.3
score = np.round(rng.normal(size=200) + truth, 1)
called = score > 0.4
subjects = np.arange(200) // 5
correct = (truth == called).reshape(40, 5).mean(axis=1)
interval = bootstrap((correct,), np.mean, method="percentile", n_resamples=20000, random_state=1).confidence_interval
answers = {
    "rows": x, "classes": y, "probes": probes, "folds": folds, "even": even,
    "discriminant": discriminant().fit(x, y).predict_proba(probes),
    "bayes": GaussianNB(priors=np.full(3, 1 / 3)).fit(x, y).predict_proba(probes),
    "linear": margins(linear, y), "linear_two": margins(linear, y == 2),
    "radial": margins(radial, y), "radial_two": margins(radial, y == 2),
    "by_correlation": greedy(merit, 5), "forward": greedy(recall, 4),
    "truth": truth * 1, "score": score, "called": called * 1, "subjects": subjects,
    "metrics": [
        metrics.recall_score(truth, called), metrics.recall_score(~truth, ~called), metrics.precision_score(truth, called),
        metrics.f1_score(truth, called), metrics.accuracy_score(truth, called), metrics.balanced_accuracy_score(truth, called),
        metrics.roc_auc_score(truth, score),
    ],
    "accuracy_interval": [interval.low, interval.high],
}
with open("learners.json", "w") as out:
    lines = [f"{json.dumps(name)}: {json.dumps(np.round(value, 6).tolist())}" for name, value in answers.items()]
    out.write("{\n" + ",\n".join(lines) + "\n}\n")
