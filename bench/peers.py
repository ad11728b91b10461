"""DuckDB and Polars, for the benchmarks. Each line of input is a JSON request, and gets a line with a time and an answer."""

import json
import sys
import time

import duckdb
import polars as pl

START = 1_700_000_000_000


def duckdb_queries(path, width):
    """s3 has times of its own, so it has a table of its own. The wide table shows what the join costs."""
    db = duckdb.connect()
    db.execute("create table wide as from read_csv(?)", [path])
    db.execute("create table t as select time, s1, s2 from wide")
    db.execute("create table t3 as select time, s3 from wide where s3 is not null")
    windows = f"from t group by (time - {START}) // {width}"
    corners = "min(time), arg_min(s1, time), max(time), arg_max(s1, time), arg_min(time, s1), min(s1), arg_max(time, s1), max(s1)"

    def query(sql):
        return lambda: db.execute(sql).fetchall()

    return {
        "arithmetic": query("select sum((s1 + s2) * 2 - s1 / s2) from t"),
        "sines": query("select sum(sin(s1 + sin(s2))) from t"),
        "filter": query("select count(s1) from t where s1 > 55 and s2 < 60"),
        "derivative": query("select max(slope) from (select (s1 - lag(s1) over ()) / (time - lag(time) over ()) as slope from t)"),
        "top": query("select s1 from t order by s1 desc limit 100"),
        "windows": query(f"select avg(s1), max(s1) {windows}"),
        "m4": query(f"select {corners} {windows}"),
        "join": query("select sum(s1 + s3) from t join t3 using (time)"),
        "unjoined": query("select sum(s1 + s3) from wide"),
        "load": lambda: db.execute("create or replace table loaded as from read_csv(?)", [path]).fetchall(),
    }


def polars_queries(path, width, engine):
    wide = pl.read_csv(path).rechunk().set_sorted("time").lazy()
    t = wide.select("time", "s1", "s2").collect().lazy()
    t3 = wide.select("time", "s3").drop_nulls().collect().set_sorted("time").lazy()
    at, s1, s2, s3 = (pl.col(name) for name in ("time", "s1", "s2", "s3"))
    windows = t.group_by_dynamic("time", every=f"{width}i")
    corners = [at.first(), s1.first(), at.last(), s1.last(), at.get(s1.arg_min()), s1.min(), at.get(s1.arg_max()), s1.max()]

    def query(frame):
        return lambda: frame.collect(engine=engine).rows()

    return {
        "arithmetic": query(t.select(((s1 + s2) * 2 - s1 / s2).sum())),
        "sines": query(t.select((s1 + s2.sin()).sin().sum())),
        "filter": query(t.select(((s1 > 55) & (s2 < 60)).sum())),
        "derivative": query(t.select((s1.diff() / at.diff()).max())),
        "top": query(t.select(s1.top_k(100))),
        "windows": query(windows.agg(mean=s1.mean(), max=s1.max()).drop("time")),
        "m4": query(windows.agg(corner.alias(str(i)) for i, corner in enumerate(corners)).drop("time")),
        "join": query(t.join(t3, on="time").select((s1 + s3).sum())),
        "unjoined": query(wide.select((s1 + s3).sum())),
        "load": lambda: [[pl.read_csv(path).height]],
    }


def values_of(task, rows):
    if task == "m4":
        return [value for row in rows for value in dict(zip(row[::2], row[1::2])).values()]
    return [value for row in rows for value in row]


def convert(source, target):
    """Writes a CSV file of epoch times and numbers again, in the format that the target's name ends in."""
    frame = pl.read_csv(source)
    if target.endswith(".tsfile"):
        import tsfile

        tsfile.dataframe_to_tsfile(frame.to_pandas(), target, table_name="data", time_column="time")
        return
    frame = frame.with_columns(pl.from_epoch("time", "ms"))
    if target.endswith(".xlsx"):
        frame.write_excel(target)
    else:
        frame.write_parquet(target)


def serve():
    queries = {}
    for line in sys.stdin:
        task, *arguments = json.loads(line)
        started = time.perf_counter()
        rows = []
        if task == "versions":
            rows = [[f"DuckDB {duckdb.__version__}", f"Polars {pl.__version__}"]]
        elif task == "open":
            peer, path, width = arguments
            queries = duckdb_queries(path, width) if peer == "duckdb" else polars_queries(path, width, peer)
        elif task == "convert":
            convert(*arguments)
        elif task == "sql":
            rows = duckdb.execute(arguments[0]).fetchall()
        else:
            rows = queries[task]()
        ms = 1000 * (time.perf_counter() - started)
        print(json.dumps({"ms": ms, "answer": values_of(task, rows)}, default=str), flush=True)


serve()
