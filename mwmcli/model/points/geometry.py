"""Degrees, the sphere, and the rounding of lengths."""

import numpy as np

from mwmcli.model.metrics import NEAREST, UNROUNDED, UP
from mwmcli.support.arrays import Floats


def plain_degrees(coordinates: Floats) -> Floats:
    """From TSPLIB's DDD.MM, degrees and minutes. Its FAQ truncates where the specification says to round."""
    whole = np.trunc(coordinates)
    degrees: Floats = whole + 5 * (coordinates - whole) / 3
    return degrees


def on_unit_sphere(degrees: Floats) -> Floats:
    """Rows x, y and z from rows of latitude and longitude."""
    latitude, longitude = np.radians(degrees)
    return np.stack(
        (np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude))
    )


def angles(a: Floats, b: Floats) -> Floats:
    """In radians, between places given as rows of latitude and longitude.

    The haversines to b and to its antipode add up to 1. Taking both is accurate at every distance.
    """
    parallels = np.cos(np.radians(a[0])) * np.cos(np.radians(b[0]))
    half_turn = np.radians(a[1] - b[1]) / 2
    near = np.sin(np.radians(a[0] - b[0]) / 2) ** 2 + parallels * np.sin(half_turn) ** 2
    far = np.sin(np.radians(a[0] + b[0]) / 2) ** 2 + parallels * np.cos(half_turn) ** 2
    between: Floats = 2 * np.arctan2(np.sqrt(np.abs(near)), np.sqrt(np.abs(far)))
    return between


def rounded(lengths: Floats, rounding: int) -> Floats:
    if rounding == UNROUNDED:
        return lengths
    return np.ceil(lengths) if rounding == UP else np.floor(lengths + (0.5 if rounding == NEAREST else 1))
