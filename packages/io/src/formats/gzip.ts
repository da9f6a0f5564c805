// The platform's DecompressionStream refuses a file of several members, such as bgzip or `cat a.gz b.gz` makes.
import { InputError } from "@hushstat/core";
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  ZStream,
} from "pako";
import { CHUNK_BYTES, type Chunks } from "../bytes.js";

/** This window size tells zlib to expect gzip's header, and to check the length and the checksum in its trailer. */
const GZIP_WINDOW = 31;

/** Unpacks every member. Each must end properly, so a cut download is never taken for a short file. */
export async function* gunzip(chunks: Chunks | Iterable<Uint8Array>, kind = "gzip file"): Chunks {
  const damaged = (): InputError =>
    new InputError("data", `the ${kind} is damaged or cut short. Fetch or compress it again.`);
  const stream = new ZStream();
  zlibInflateInit2(stream, GZIP_WINDOW);
  let output = new Uint8Array(0);
  let isBetweenMembers = false;
  for await (const chunk of chunks) {
    [stream.input, stream.next_in, stream.avail_in] = [chunk, 0, chunk.length];
    while (stream.avail_in > 0) {
      // Some writers pad a file with zeros to a whole block.
      if (isBetweenMembers && chunk[stream.next_in] === 0) {
        stream.next_in++;
        stream.avail_in--;
        continue;
      }
      if (stream.avail_out === 0) {
        output = new Uint8Array(CHUNK_BYTES);
        [stream.output, stream.next_out, stream.avail_out] = [output, 0, output.length];
      }
      const start = stream.next_out;
      const status = zlibInflate(stream, Z_NO_FLUSH);
      isBetweenMembers = status === Z_STREAM_END;
      if (isBetweenMembers) zlibInflateReset(stream);
      else if (status !== Z_OK && status !== Z_BUF_ERROR) throw damaged();
      if (stream.next_out > start) yield output.subarray(start, stream.next_out);
    }
  }
  if (!isBetweenMembers) throw damaged();
}
