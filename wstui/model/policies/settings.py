"""What a policy can be told."""

from dataclasses import dataclass

from wstui.errors import InputError


@dataclass(frozen=True)
class Settings:
    """Each policy reads only the settings that it takes. m2..m1 is the controllers' band."""

    frames: int = 3
    window: int = 4
    m1: float = 0.05
    m2: float = 0.01
    # What loading a page sets its use bit to, under clock.
    load_bit: int = 1

    def __post_init__(self) -> None:
        if self.frames < 1:
            raise InputError(f"frames must be at least 1, not {self.frames}.")
        if self.window < 1:
            raise InputError(f"The window T must be at least 1, not {self.window}.")
        for name, rate in (("m1", self.m1), ("m2", self.m2)):
            if not 0 <= rate <= 1:
                raise InputError(f"{name} is a rate, so it must be from 0 to 1, not {rate:g}.")
        if self.m2 >= self.m1:
            raise InputError(f"m2 must be below m1, but m2 is {self.m2:g} and m1 is {self.m1:g}.")
        if self.load_bit not in (0, 1):
            raise InputError(f"load-bit must be 0 or 1, not {self.load_bit}.")
