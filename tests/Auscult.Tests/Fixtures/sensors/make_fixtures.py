"""Writes the bench recording and the reference values of the sensor tests. Run it in this folder."""
import json

import numpy as np
from scipy import linalg, signal, special
from scipy.io import wavfile

RATE_HZ = 2000
RESONATORS = [(253.0, 13.5, 4.0), (429.0, 22.0, 2.0)]  # Hz, Q, gain at resonance
CROSSTALK = 0.02


def write_array_recording() -> None:
    """Noise through two analogue resonators that leak into each other, with the noise itself as channel 3."""
    played = np.random.default_rng(1).standard_normal(8 * RATE_HZ) * 0.12
    omega = 2 * np.pi * np.fft.rfftfreq(len(played), 1 / RATE_HZ)
    heard = []
    for hertz, q, peak in RESONATORS:
        w = 2 * np.pi * hertz
        _, gain = signal.freqs([peak / q * w * w], [1, w / q, w * w], omega)
        heard.append(np.fft.irfft(np.fft.rfft(played) * gain))
    channels = [heard[0] + CROSSTALK * heard[1], heard[1] + CROSSTALK * heard[0], played]
    wavfile.write("array.wav", RATE_HZ, np.round(np.stack(channels, axis=1) * 32768).astype(np.int16))


def welch_of_reference() -> list[list[float]]:
    samples = wavfile.read("array.wav")[1][:, 2] / 32768
    hertz, density = signal.welch(samples - samples.mean(), RATE_HZ, nperseg=2048, detrend=False)
    return [[float(hertz[k]), float(density[k])] for k in (10, 100, 500, 1000)]


def vent_impedance(hertz: float, length: float, bore: float) -> list[float]:
    """Viscous flow in a tube, by Bessel functions, in air at body temperature."""
    omega, radius = 2 * np.pi * hertz, bore / 2
    x = radius * np.sqrt(-1j * omega * 1.14 / 1.86e-5)
    z = 1j * omega * 1.14 * length / (np.pi * radius**2) / (1 - 2 * special.jv(1, x) / (x * special.jv(0, x)))
    return [hertz, length, bore, float(z.real), float(z.imag)]


def contact_volts(hertz: float) -> list[float]:
    """The default contact microphone, with its disc as a Rayleigh-Ritz plate and its two masses as a matrix."""
    a, wall, backing, nu, w = 0.01, 0.002, 0.005, 0.33, 2 * np.pi * hertz
    z = np.linspace(0, 0.42e-3, 42001)[:-1] + 0.5e-8
    ceramic = z > 0.2e-3
    modulus = np.where(ceramic, 61e9, 100e9)
    z -= np.average(z, weights=modulus)
    rigidity = np.sum(modulus * z * z) * 1e-8 / (1 - nu * nu)

    r = (np.arange(20000) + 0.5) / 20000 * a
    ring = 2 * np.pi * r * a / 20000
    shapes = np.array([1 - (r / a) ** n for n in (2, 4)])
    radial = np.array([n * (n - 1) * r ** (n - 2) / a**n for n in (2, 4)])
    hoop = np.array([n * r ** (n - 2) / a**n for n in (2, 4)])
    energy = rigidity * ((radial * ring) @ (radial + nu * hoop).T + (hoop * ring) @ (hoop + nu * radial).T)
    bend = linalg.solve(energy, shapes @ ring)
    area, outer = np.pi * a * a, np.pi * (a + wall) ** 2
    deflection, curvature = bend @ shapes @ ring / area, bend @ (radial + hoop) @ ring / area
    permittivity = 1700 * 8.854e-12
    volts = 171e-12 * 61e9 / (1 - nu) * z[ceramic].mean() * curvature * 0.22e-3 / permittivity / deflection

    silicone = 0.0981e6 * (56 + 76.2336) / (0.137505 * (254 - 25.4)) * (1 + 0.15j)
    link = area / deflection + silicone * (1 + 2 * (a / (2 * backing)) ** 2) * area / backing
    skin = 1j * w * (8e8 + 2e5j * w + 1 / (2.5e-12j * w)) * np.pi * 0.004**2
    disc = area * (8500 * 0.2e-3 + 7750 * 0.22e-3)
    capsule = 1100 * area * backing + 1240 * (outer * wall + (outer - area) * backing)
    matrix = [[skin * area - w * w * disc + link, -link], [-link, skin * (outer - area) - w * w * capsule + link]]
    moved = linalg.solve(matrix, [area, outer - area])
    farads = permittivity * area / 0.22e-3
    loading = 1j * w * farads / (1j * w * (farads + 100e-12) + 1e-7)
    return [hertz, float(abs((moved[0] - moved[1]) * volts * loading))]


write_array_recording()
with open("expected.json", "w") as file:
    json.dump({
        "welch": welch_of_reference(),
        "vent": [vent_impedance(hertz, 0.03, bore) for hertz in (1.0, 100.0, 1500.0) for bore in (0.43e-3, 2e-3)],
        "contact": [contact_volts(hertz) for hertz in (20.0, 200.0, 1300.0)],
    }, file)
    file.write("\n")
