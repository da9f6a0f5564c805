# Writes the sample that comes from pyarrow. Run it in this folder. The data is made up.
from decimal import Decimal

import pyarrow
import pyarrow.parquet

cells = [Decimal("-349.00"), Decimal("100.00")]
columns = {f"digits{digits}": pyarrow.array(cells, pyarrow.decimal256(digits, 2)) for digits in [38, 45, 76]}
pyarrow.parquet.write_table(pyarrow.table(columns), "wide-decimals.parquet", store_schema=False)
