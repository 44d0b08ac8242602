import click

from chronotope import read_date
from chronotope_cli.options import TEXT_MAY_START_WITH_A_DASH, json_option, texts
from chronotope_cli.output import print_json, print_table


@click.command("date", context_settings=TEXT_MAY_START_WITH_A_DASH)
@click.argument("text", nargs=-1)
@click.option("--day-first", is_flag=True, help="Read 12/01/1992 as 12 January.")
@click.option("--store", hidden=True, expose_value=False)
@json_option
def command(text: tuple[str, ...], day_first: bool, as_json: bool) -> None:
    """Read a date. With no TEXT, read one from each line of standard input."""
    dates = (read_date(each, day_first=day_first) for each in texts(text))
    if as_json:
        for date in dates:
            print_json(date)
        return
    rows = (
        (date["text"], "; ".join(span["display"] for span in date["spans"]) or "no date", date["begin"], date["end"])
        for date in dates
    )
    print_table(("Text", "Read as", "Begin", "End"), rows)
