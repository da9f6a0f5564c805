// Edits the schema in a Parquet file's footer, which is in Thrift's compact encoding. Everything else is copied as it is.
import { chmod, constants, copyFile, open } from "node:fs/promises";

const KIND = { byte: 3, double: 7, binary: 8, list: 9, set: 10, struct: 12 };
const SCHEMA_FIELD = 2;
const NAME_FIELD = 4;
/** `converted_type` and `logicalType`, which say what a column's bytes or integers mean. */
const TYPE_FIELDS = [6, 10];

/** A field of a struct, with the place of its value. */
interface Field {
  readonly id: number;
  readonly kind: number;
  readonly start: number;
  readonly end: number;
}

class ThriftReader {
  at = 0;

  constructor(private readonly bytes: Buffer) {}

  private byte(): number {
    return this.bytes.readUInt8(this.at++);
  }

  varint(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  listHead(): { size: number; kind: number } {
    const head = this.byte();
    return { size: head >> 4 === 15 ? this.varint() : head >> 4, kind: head & 15 };
  }

  /** A field's truth value is in its header, and a list's takes a byte. */
  private skip(kind: number, isField: boolean): void {
    if (kind < KIND.byte) this.at += Number(!isField);
    else if (kind === KIND.byte) this.at++;
    else if (kind < KIND.double) this.varint();
    else if (kind === KIND.double) this.at += 8;
    else if (kind === KIND.binary) this.at = this.varint() + this.at;
    else if (kind === KIND.struct) this.struct();
    else if (kind === KIND.list || kind === KIND.set) {
      const list = this.listHead();
      for (let left = list.size; left > 0; left--) this.skip(list.kind, false);
    } else throw new RangeError("A Parquet footer has no such kind of field.");
  }

  struct(): Field[] {
    const fields: Field[] = [];
    for (let id = 0, head = this.byte(); head !== 0; head = this.byte()) {
      id = head >> 4 === 0 ? this.varint() / 2 : id + (head >> 4);
      const start = this.at;
      this.skip(head & 15, true);
      fields.push({ id, kind: head & 15, start, end: this.at });
    }
    return fields;
  }
}

function withoutTypes(footer: Buffer, names: ReadonlySet<string>): Buffer {
  const reader = new ThriftReader(footer);
  const nameOf = (fields: readonly Field[]): string => {
    const { start = 0, end = 0 } = fields.find(({ id }) => id === NAME_FIELD) ?? {};
    const text = new ThriftReader(footer.subarray(start, end));
    return footer.toString("utf8", end - text.varint(), end);
  };
  reader.at = reader.struct().find(({ id }) => id === SCHEMA_FIELD)?.start ?? footer.length;
  const { size } = reader.listHead();
  const parts = [footer.subarray(0, reader.at)];
  for (let element = 0; element < size; element++) {
    const fields = reader.struct();
    const kept = names.has(nameOf(fields)) ? fields.filter(({ id }) => !TYPE_FIELDS.includes(id)) : fields;
    // Each id is written in full, since the usual short form counts on from the field before.
    for (const { id, kind, start, end } of kept) parts.push(Buffer.of(kind, 2 * id), footer.subarray(start, end));
    parts.push(Buffer.of(0));
  }
  return Buffer.concat([...parts, footer.subarray(reader.at)]);
}

/** Copies a file so that these columns read as plain bytes or integers. */
export async function copyWithoutTypes(path: string, copy: string, names: ReadonlySet<string>): Promise<void> {
  await copyFile(path, copy, constants.COPYFILE_FICLONE);
  await chmod(copy, 0o600);
  const file = await open(copy, "r+");
  try {
    const { size } = await file.stat();
    const readAt = async (start: number, length: number): Promise<Buffer> =>
      (await file.read(Buffer.alloc(length), 0, length, start)).buffer;
    // A file ends with its footer, the footer's length and a mark of four bytes.
    const ending = await readAt(size - 8, 8);
    const start = size - 8 - ending.readUInt32LE();
    const footer = withoutTypes(await readAt(start, ending.readUInt32LE()), names);
    ending.writeUInt32LE(footer.length);
    await file.truncate(start);
    await file.write(Buffer.concat([footer, ending]), 0, footer.length + 8, start);
  } finally {
    await file.close();
  }
}
