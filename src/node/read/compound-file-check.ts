// An xls file is a compound file ([MS-CFB]): its streams are chains of sectors. The parser follows a ring of them forever.

const HEADER = { sectorShift: 30, firstMiniFatSector: 60, firstDifatSector: 68, difat: 76, size: 512 };

/** Throws unless every chain of an allocation table comes to an end. */
function checkChains(next: readonly number[]): void {
  const reachedFrom = new Int32Array(next.length).fill(-1);
  for (let start = 0; start < next.length; start++) {
    let sector = start;
    for (; reachedFrom[sector] === -1; sector = next[sector]) reachedFrom[sector] = start;
    if (reachedFrom[sector] === start) throw new Error("its sectors form a ring");
  }
}

export function checkCompoundFile(bytes: Uint8Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const size = view.getUint16(HEADER.sectorShift, true) === 12 ? 4096 : 512;
  const numbersIn = (from: number, to: number): number[] =>
    Array.from({ length: (to - from) / 4 }, (_, at) => from + 4 * at).map((at) =>
      at + 4 <= bytes.length ? view.getInt32(at, true) : -1,
    );
  const sector = (index: number): number[] => numbersIn((index + 1) * size, (index + 2) * size);
  const chainFrom = (at: number, following: (index: number) => number): number[] => {
    const chain: number[] = [];
    for (let index = view.getInt32(at, true); index >= 0; index = following(index))
      if (chain.push(index) > bytes.length / size) throw new Error("its sectors form a ring");
    return chain;
  };
  const difatSectors = chainFrom(HEADER.firstDifatSector, (index) => sector(index)[size / 4 - 1]);
  const listed = [
    ...numbersIn(HEADER.difat, HEADER.size),
    ...difatSectors.flatMap((index) => sector(index).slice(0, -1)),
  ];
  const fatSectors = listed.filter((index) => index >= 0);
  if (fatSectors.length > bytes.length / size) throw new Error("it lists more sectors than it has");
  const fat = fatSectors.flatMap(sector);
  checkChains(fat);
  checkChains(chainFrom(HEADER.firstMiniFatSector, (index) => fat[index]).flatMap(sector));
}
