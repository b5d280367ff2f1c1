"""The options that say how to read table files, for every command that takes them."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from fishery_core.errors import InputError, Message, shown
from fishery_core.scenario.files import read_file
from fishery_core.tables.reading import File
from fishery_core.tables.sheets import MAX_TABLE_BYTES

TABLES = "CSV, TSV, text or XLSX; several are joined on the year"


def files_of(arguments: argparse.Namespace) -> list[File]:
    return [(Path(path).name, read_file(path, MAX_TABLE_BYTES)) for path in arguments.files]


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
