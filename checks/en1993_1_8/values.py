"""The type of a quantity that is either fixed by the detail or varies with the combination."""

from checks.core.arrays import Floats

Value = float | Floats
