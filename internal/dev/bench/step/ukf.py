"""A textbook unscented Kalman filter in NumPy, with the state [β̇, ρ̇, β, ρ].

Reads a leg as JSON on standard input, runs it the given number of times, and
writes the final state and the time that a step took.
"""

import json
import math
import sys
import time

import numpy as np


def predict(mean, cov, dt, q):
    root = 2 * np.linalg.cholesky(cov)
    turning, opening, bearing, log_range = mean[:, None] + np.hstack([root, -root])
    across, along = turning * dt, 1 + opening * dt
    norm = across**2 + along**2
    points = np.array([
        turning / norm,
        (opening + dt * (opening**2 + turning**2)) / norm,
        bearing + np.arctan2(across, along),
        log_range + np.log(norm) / 2,
    ])
    mean = points.mean(axis=1)
    points -= mean[:, None]

    turning, opening, _, log_range = mean
    # From [across, along] position and velocity, each over the range.
    jacobian = np.array([[-opening, -turning, 1, 0], [turning, -opening, 0, 1], [1, 0, 0, 0], [0, 1, 0, 0]])
    p, c, v = dt**3 / 3, dt**2 / 2, dt
    noise = q * math.exp(-2 * log_range) * np.array([[p, 0, c, 0], [0, p, 0, c], [c, 0, v, 0], [0, c, 0, v]])
    return mean, points @ points.T / 8 + jacobian @ noise @ jacobian.T


def update(mean, cov, measured, sigma):
    gain = cov[:, 2] / (cov[2, 2] + sigma**2)
    return mean + gain * math.remainder(measured - mean[2], math.tau), cov - np.outer(gain, cov[2])


def main():
    leg = json.load(sys.stdin)
    start = time.perf_counter()
    for _ in range(leg["Repeats"]):
        mean, cov = np.array(leg["Mean"]), np.reshape(leg["Cov"], (4, 4))
        for measured in leg["Bearings"]:
            mean, cov = update(*predict(mean, cov, leg["Step"], leg["ProcessNoise"]), measured, leg["Noise"])
    seconds = (time.perf_counter() - start) / (leg["Repeats"] * len(leg["Bearings"]))
    json.dump({"Mean": mean.tolist(), "Cov": cov.ravel().tolist(), "Seconds": seconds}, sys.stdout)


if __name__ == "__main__":
    main()
