// The package trusts the counts in a page, and on damaged ones fills an array for minutes.
import type { ColumnMetaData } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { compressors } from "hyparquet-compressors";

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Whether the runs of one-bit levels, in Parquet's RLE and bit-packed hybrid, cover no more than a page's values. */
function levelsFit(levels: Uint8Array, count: number): boolean {
  const reader = { view: viewOf(levels), offset: 0 };
  for (let seen = 0; seen < count; ) {
    const header = readVarInt(reader);
    const [isPacked, length] = [header & 1, header >>> 1];
    reader.offset += isPacked ? length : 1;
    seen += isPacked ? 8 * length : length;
    if (isPacked ? reader.offset > levels.length + 8 : seen > count) return false;
  }
  return true;
}

/** Checks the pages of a column that has one value, or none if it is optional, in each of `rows` rows. */
export function checkPages(file: Uint8Array, column: ColumnMetaData, rows: number, isOptional: boolean): void {
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const chunk = file.subarray(start, start + Number(column.total_compressed_size));
  const reader = { view: viewOf(chunk), offset: 0 };
  for (let seen = 0; seen < rows && reader.offset < chunk.length - 1; ) {
    const header = parquetHeader(reader);
    const { data_page_header: version1, data_page_header_v2: version2, compressed_page_size: size } = header;
    const count = (version1 ?? version2)?.num_values ?? 0;
    const levelsStart = version2 ? version2.repetition_levels_byte_length : 0;
    const page = chunk.subarray(reader.offset, (reader.offset += size));
    const levels = (): Uint8Array =>
      version1
        ? decompressPage(page, header.uncompressed_page_size, column.codec, compressors).subarray(4)
        : page.subarray(levelsStart);
    const areCounts = [size, count, levelsStart].every((number) => Number.isInteger(number) && number >= 0);
    if (!areCounts || (seen += count) > rows || (isOptional && count > 0 && !levelsFit(levels(), count)))
      throw new Error(`a page of column "${column.path_in_schema[0]}" has wrong counts`);
  }
}
