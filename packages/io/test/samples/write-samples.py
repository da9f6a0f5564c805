# Writes the samples that come from pandas and Polars. Run it in this folder. All of the data is made up.
import datetime
import decimal
import zipfile

import pandas
import polars

people = {
    "age": [34, 51, None, 7],
    "income": [1250.5, 48000, -0.25, 1234567.12],
    "smoker": [True, False, True, False],
    "city": ["Zürich", "São Paulo", "Zürich", "None"],
    "joined": [datetime.datetime(*day) for day in [(2020, 3, 1), (2021, 12, 25), (2019, 7, 4), (2022, 1, 13)]],
    "note": ["a, b", "plain", "two\nlines", "€ 👩"],
}

frame = pandas.DataFrame(people).astype({"city": "category"})
periods = {name: "t" + name[0] for name in ["week", "month", "quarter", "half"]}
frame = frame.assign(**{name: frame.joined for name in periods}, dose=pandas.Series([0.1, 0.2, None, 0.1], dtype="float32"))
options = {"write_index": False, "convert_dates": {"joined": "td", **periods}, "time_stamp": people["joined"][0]}
frame.to_stata("people-119-big-endian.dta", version=119, byteorder=">", **options)
# The older formats have no Unicode.
frame = frame.assign(note=["a, b", "plain", "two\nlines", "é"])
frame.to_stata("people-117.dta", version=117, convert_strl=["note"], **options)
frame.to_stata("people-114-big-endian.dta", version=114, byteorder=">", **options)

shares = [decimal.Decimal(text) for text in ["0.1", "349.35", "-1.000000000000000111", "12345678901234567890.5"]]
table = polars.DataFrame({**people, "share": polars.Series(shares, dtype=polars.Decimal(38, 18))})
table = table.cast({"city": polars.Categorical, "note": polars.Enum(people["note"])})
table.write_ipc("people-polars.arrow")

# With its limits lowered, Python writes the Zip64 records that only an archive of gigabytes would need.
zipfile.ZIP64_LIMIT = zipfile.ZIP_FILECOUNT_LIMIT = 0
with zipfile.ZipFile("zip64.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.writestr("README", "Made up.")
    archive.writestr("x.csv", "x\n10\n20\n")
