"""Writes the Parquet files and workbooks of this folder. It needs pyarrow, duckdb, polars, openpyxl and xlsxwriter.

Every file holds the same table, which ../binary.test.ts computes for itself.
"""

from datetime import datetime, timedelta, timezone

import duckdb
import openpyxl
import polars
import pyarrow
import pyarrow.parquet
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

START = datetime(2024, 3, 5)
NAMES = ["time", "level", "count", "running", "state"]
ROWS = [
    [START + timedelta(seconds=7 * i), None if i % 5 == 2 else i / 4, i * i - 50, i % 3 == 0, ["ok", "Störung"][i // 9 % 2]]
    for i in range(120)
]


def table(unit="ms"):
    columns = dict(zip(NAMES, map(list, zip(*ROWS))))
    times = [time.replace(tzinfo=timezone.utc) for time in columns["time"]]
    return pyarrow.table({**columns, "time": pyarrow.array(times, pyarrow.timestamp(unit, "UTC"))})


def parquet(name, unit="ms", **options):
    pyarrow.parquet.write_table(table(unit), f"{name}.parquet", store_schema=False, **options)


parquet("snappy")
parquet("gzip-groups", "us", compression="gzip", row_group_size=50)
parquet("lz4-plain", "ns", compression="lz4", use_dictionary=False)
parquet("int96", compression="none", use_deprecated_int96_timestamps=True)
parquet("brotli", compression="brotli")
parquet(
    "zstd-delta-v2",
    compression="zstd",
    data_page_version="2.0",
    use_dictionary=False,
    column_encoding={"time": "DELTA_BINARY_PACKED", "level": "BYTE_STREAM_SPLIT", "state": "DELTA_BYTE_ARRAY"},
)
polars.from_arrow(table()).write_parquet("polars.parquet")
duckdb.from_arrow(table()).write_parquet("duckdb.parquet")

book = openpyxl.Workbook()
book.epoch = CALENDAR_MAC_1904
for row in [NAMES, *ROWS]:
    book.active.append(row)
book.save("openpyxl-1904.xlsx")

for name, options, sheets in [("inline-text", {"constant_memory": True}, ["Log"]), ("sheets", {}, ["North", "South"])]:
    with xlsxwriter.Workbook(f"{name}.xlsx", {"default_date_format": "dd.mm.yyyy hh:mm:ss", **options}) as book:
        for title in sheets:
            sheet = book.add_worksheet(title)
            sheet.write(0, 1, "Tank report")
            for index, row in enumerate([NAMES, *ROWS]):
                sheet.write_row(index + 2, 1, row)
