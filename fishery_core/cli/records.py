"""Show the records as they were read from table files."""

import argparse

from fishery_core.cli.arguments import Report
from fishery_core.cli.table_options import TABLES, add_record_options, columns_report, reading_from, records_warnings
from fishery_core.tables.joining import records_from


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help=TABLES)
    add_record_options(command)


def report(arguments: argparse.Namespace) -> Report:
    records = records_from(reading_from(arguments)).with_every_index()
    return {
        "name": records.name,
        "unit": records.unit,
        "years": [int(year) for year in records.years],
        "catch": records.catch.tolist(),
        "filled": list(records.filled),
        "effort": records.effort.values.tolist() if records.effort else None,
        "effort_unit": records.effort.unit if records.effort else None,
        "indices": [
            {"name": name, "role": "survey" if name in records.surveys else "index", "values": values.tolist()}
            for name, values in records.indices.items()
        ],
        "columns": columns_report(records.columns),
        "warnings": records_warnings(records),
    }
