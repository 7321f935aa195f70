"""Writes the files of this folder. Run it here, with pandas 3 and pyarrow 25."""

import datetime
import decimal
import uuid

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq


def both(name: str, frame: pd.DataFrame, index: bool = False) -> None:
    frame.to_csv(f"{name}.csv", index=index)
    frame.to_parquet(f"{name}.parquet", write_statistics=False)


def tables() -> None:
    rows = range(48)
    plays = pd.DataFrame(
        {
            "user": [None if n == 7 else 20_000_000 + n % 5 for n in rows],
            "item": pd.Categorical([f"t{n * n % 7}" for n in rows]),
            "time": pd.date_range("2026-03-02 06:00", periods=48, freq="150s", tz="Europe/Berlin"),
        }
    )
    # Without some rows, the index is stored as a column.
    both("plays", plays[plays.index % 11 != 3], index=True)
    tracks = pd.DataFrame(
        {
            "id": [f"t{n}" for n in range(7)],
            "title": [f"Song {n} - Live" for n in range(7)],
            "artist": [f"Bänd {n % 3}" for n in range(7)],
            "duration": pd.to_timedelta([180 + n for n in range(7)], unit="s"),
        }
    )
    tracks.assign(duration=tracks.duration.dt.seconds).to_csv("tracks.csv", index=False)
    tracks.to_parquet("tracks.parquet", write_statistics=False)
    both("playlist", pd.DataFrame({"id": ["t4", "t1", "t2"]}))
    items = pd.DataFrame({"covers": [["x"], ["x", "y"], [], ["z"]]})
    both("items", items.set_axis(pd.RangeIndex(10, 18, 2, name="id")), index=True)


def types() -> None:
    time = datetime.datetime(2026, 7, 1, 18, 20, 5, 250_000)
    whole = time.replace(microsecond=0)
    columns = {
        "int8": (-8, pa.int8()),
        "int64": (2**53 + 1, pa.int64()),
        "uint32": (2**32 - 1, pa.uint32()),
        "uint64": (2**64 - 1, pa.uint64()),
        "half": (-2.5, pa.float16()),
        "float": (0.1, pa.float32()),
        "double": (1772434800.25, pa.float64()),
        "nan": (float("nan"), pa.float64()),
        "decimal": (decimal.Decimal("-12.50"), pa.decimal128(20, 2)),
        "flag": (True, pa.bool_()),
        "text": (" né ", pa.string()),
        "hash": (b"\xff\x01", pa.binary(2)),
        "uuid": (uuid.UUID(int=255).bytes, pa.uuid()),
        "date": (time.date(), pa.date32()),
        "clock": (time.time(), pa.time64("us")),
        "duration": (datetime.timedelta(hours=25, seconds=0.5), pa.duration("ns")),
        "s": (whole, pa.timestamp("s")),
        "ms": (time, pa.timestamp("ms", "UTC")),
        "us": (time, pa.timestamp("us", "America/New_York")),
        "ns": (time, pa.timestamp("ns")),
        "list": (['a"b', None, "c"], pa.list_(pa.string())),
        "user": ({"id": 7}, pa.struct({"id": pa.int32()})),
        "map": ([("a", 1)], pa.map_(pa.string(), pa.int32())),
        "lists": ([[1]], pa.list_(pa.list_(pa.int32()))),
    }
    table = pa.table({name: pa.array([v, None], kind) for name, (v, kind) in columns.items()})
    pq.write_table(table, "types.parquet", write_statistics=False)
    pq.write_table(table.select(["ns", "us"]), "int96.parquet", use_deprecated_int96_timestamps=True)


def encodings() -> None:
    rows = range(60)
    table = pa.table(
        {
            "user": [f"user-{n % 9}" for n in rows],
            "item": [None if n % 13 == 5 else n * n % 17 for n in rows],
            "rating": [n % 5 + 0.5 for n in rows],
            "liked": [n % 3 > 0 for n in rows],
            "tags": [list(range(n % 4)) for n in rows],
        }
    )
    delta = {
        "user": "DELTA_BYTE_ARRAY",
        "item": "DELTA_BINARY_PACKED",
        "rating": "BYTE_STREAM_SPLIT",
    }
    options: dict[str, dict[str, object]] = {
        "snappy": {"compression": "snappy", "row_group_size": 35},
        "zstd": {"compression": "zstd", "data_page_version": "2.0", "max_rows_per_page": 25},
        "gzip": {"compression": "gzip", "use_dictionary": False, "write_page_checksum": True},
        "lz4": {"compression": "lz4", "version": "1.0", "max_rows_per_page": 25},
        "delta": {"compression": "none", "use_dictionary": False, "column_encoding": delta},
    }
    for name, chosen in options.items():
        pq.write_table(
            table, f"{name}.parquet", write_statistics=False, store_schema=False, **chosen
        )


tables()
types()
encodings()
