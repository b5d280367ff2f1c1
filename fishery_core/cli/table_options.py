"""The options that say how to read table files, for every command that takes them."""

import argparse
from collections.abc import Sequence
from dataclasses import asdict

from fishery_core.cli.arguments import Report
from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.tables.joining import files_at
from fishery_core.tables.layout.names import ROLES, Role
from fishery_core.tables.meaning.choices import Choices
from fishery_core.tables.meaning.reading import Column, Reading, read_files
from fishery_core.tables.records import Records

TABLES = "CSV, text, XLSX, XLS or ODS; several are joined on the year"


def pairs_of(words: Sequence[str]) -> list[tuple[str, str]]:
    for word in words:
        if "=" not in word:
            raise InputError(Message("--column is {value}, but it must be NAME=HEADER.", value=shown(word)))
    return [(word.partition("=")[0].strip(), word.partition("=")[2]) for word in words]


def add_table_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--stock", metavar="NAME", help="the stock to take from a table of several")
    command.add_argument("--sheet", metavar="NAME", help="the sheet to take from a workbook")
    command.add_argument(
        "--decimal", choices=("point", "comma"), help="the decimal mark, where the file cannot show it"
    )


def add_record_options(command: argparse.ArgumentParser) -> None:
    """For a command that reads catch and indices. `reading_from` answers them."""
    add_table_options(command)
    command.add_argument(
        "--column", action="append", default=[], metavar="ROLE=HEADER", help=f"roles: {', '.join(ROLES)}"
    )


def reading_from(arguments: argparse.Namespace) -> Reading:
    roles: dict[str, Role] = {}
    for role, header in pairs_of(arguments.column):
        if role not in ROLES:
            raise unknown_name(role, "--column", ROLES)
        roles[header] = role
    return read_files(files_at(arguments.files), Choices(arguments.sheet, arguments.stock, arguments.decimal, roles))


def records_warnings(records: Records) -> list[str]:
    """Each guess; then what was left out or added up."""
    guesses = [f"A guess: {guess.reason} If that is wrong, use --column ROLE=HEADER." for guess in records.guesses]
    return [*guesses, *map(str, records.notes)]


def columns_report(columns: Sequence[Column]) -> list[Report]:
    return [asdict(column) for column in columns]
