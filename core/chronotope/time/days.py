"""Proleptic Gregorian day numbers. Day 0 is 1970-01-01 and year 0 is 1 BCE."""

FIRST_DAY = -(2**43)
"""Stands for an open start: about 24,000 million years ago."""

LAST_DAY = 2**43 - 1
"""Stands for an open end."""

EARLIEST_YEAR = -20_000_000_000

LATEST_YEAR = 2100
"""A bare number above this is a placeholder (9999, 2999) or no year at all."""
DEEP_TIME = -100_000
"""Years before this have the precision `geologic`."""

_DAYS_IN_400_YEARS = 146_097
_MARCH_OF_YEAR_0 = -719_468


def day_number(year: int, month: int = 1, day: int = 1) -> int:
    """The number of a calendar day."""
    # Counting from March puts the leap day last in its year.
    cycle, year_of_cycle = divmod(year - (month <= 2), 400)
    day_of_year = (153 * ((month + 9) % 12) + 2) // 5 + day - 1
    leap_days = year_of_cycle // 4 - year_of_cycle // 100
    return _MARCH_OF_YEAR_0 + cycle * _DAYS_IN_400_YEARS + year_of_cycle * 365 + leap_days + day_of_year


def calendar_day(number: int) -> tuple[int, int, int]:
    """The year, month and day of a day number."""
    cycle, days = divmod(number - _MARCH_OF_YEAR_0, _DAYS_IN_400_YEARS)
    year = (days - days // 1460 + days // 36_524 - days // 146_096) // 365
    day_of_year = days - (365 * year + year // 4 - year // 100)
    months = (5 * day_of_year + 2) // 153
    month = (months + 2) % 12 + 1
    return cycle * 400 + year + (month <= 2), month, day_of_year - (153 * months + 2) // 5 + 1


def year_of(number: int) -> int:
    """The astronomical year that holds a day."""
    return calendar_day(number)[0]


def last_day_of_year(year: int) -> int:
    return day_number(year + 1) - 1


def days_in_month(year: int, month: int) -> int:
    return day_number(year + month // 12, month % 12 + 1) - day_number(year, month)


def iso_year(year: int) -> str:
    """At least four digits, after a minus sign if it needs one."""
    return f"{'-' if year < 0 else ''}{abs(year):04d}"
