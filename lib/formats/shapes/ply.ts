import { FileError } from '../../errors';
import { withDoubts } from '../../geometry/doubts';
import { Rows, doubtAt } from '../rows';
import { MeshParts } from './meshes';
import type { ShapeFile } from './types';

type Getter = `get${'Int8' | 'Uint8' | 'Int16' | 'Uint16' | 'Int32' | 'Uint32' | 'Float32' | 'Float64'}`;

interface NumberType {
  readonly bytes: number;
  readonly getter: Getter;
}

const TYPES = new Map<string, NumberType>(
  (
    [
      ['char', 'Int8', 1],
      ['uchar', 'Uint8', 1],
      ['short', 'Int16', 2],
      ['ushort', 'Uint16', 2],
      ['int', 'Int32', 4],
      ['uint', 'Uint32', 4],
      ['float', 'Float32', 4],
      ['double', 'Float64', 8],
    ] as const
  ).flatMap(([old, sized, bytes]) =>
    [old, sized.toLowerCase()].map((name): [string, NumberType] => [name, { bytes, getter: `get${sized}` }]),
  ),
);

interface Property {
  readonly name: string;
  readonly type: NumberType;
  /** Of a list, the type of its length. */
  readonly countType?: NumberType;
}

interface Element {
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
}

/** The numbers of the body, record by record. */
interface Source {
  readonly line?: number;
  begin(): void;
  next(type: NumberType): number;
  end(): void;
  hasMore(): boolean;
}

const CORNERS = /^vertex_ind(?:ex|ices)$/;
/** These only say how to draw the surface. */
const APPEARANCE =
  /^(?:n[xyz]|[stuv]|(?:diffuse_)?(?:red|green|blue|alpha)|tex\w+|confidence|quality|intensity|flags)$/;
const MOST_HEADER_BYTES = 2 ** 16;

function readHeader(rows: Rows): Element[] {
  const elements: Element[] = [];
  while (rows.next()) {
    const [keyword, ...words] = rows
      .text()
      .toLowerCase()
      .split(/[\s,;"]+/)
      .filter(Boolean);
    if (keyword === 'end_header') return elements;
    if (keyword === 'element') {
      if (!/^\d+$/.test(words[1] ?? ''))
        throw rows.error(`an element needs a name and a count; got ${rows.quoted()}.`);
      elements.push({ name: words[0], count: Number(words[1]), properties: [] });
    } else if (keyword === 'property') {
      const isList = words[0] === 'list';
      const [type, countType] = (isList ? [words[2], words[1]] : [words[0]]).map((name) => TYPES.get(name));
      const [name, element] = [words[isList ? 3 : 1], elements.at(-1)];
      if (!element || !name || !type || (isList && !countType))
        throw rows.error(`${rows.quoted()} is not a property of a PLY element.`);
      element.properties.push({ name, type, countType });
    }
  }
  throw new FileError(rows.file, 'the PLY header has no "end_header". Is the file cut short?');
}

function readBody(file: string, elements: Element[], source: Source): ShapeFile {
  const parts = new MeshParts(file);
  const unused: string[] = [];
  for (const { name, count, properties } of elements.filter((each) => each.properties.length > 0)) {
    const axes = ['x', 'y', 'z'].map((axis) => properties.findIndex((each) => each.name === axis));
    const corners = properties.findIndex((each) => each.countType && CORNERS.test(each.name));
    const used = name === 'vertex' ? axes : name === 'face' ? [corners] : [];
    if (used.includes(-1))
      throw new FileError(
        file,
        `the PLY element "${name}" lacks its ${name === 'face' ? 'vertex_indices' : 'x, y or z'}.`,
      );
    const others = properties.filter((each, at) => !used.includes(at) && !APPEARANCE.test(each.name));
    if (count > 0) unused.push(...others.map((each) => JSON.stringify(`${name} ${each.name}`.slice(0, 40))));
    for (let record = 0; record < count; record++) {
      source.begin();
      const values = properties.map(({ type, countType }) => {
        const list = [];
        for (let left = countType ? source.next(countType) : 1; left > 0; left--)
          list.push(source.next(type));
        return list;
      });
      source.end();
      if (name === 'vertex')
        parts.addVertex(
          axes.map((at) => values[at][0]),
          source.line,
        );
      else if (name === 'face') parts.addPolygon(values[corners], source.line);
    }
  }
  const shape = { ...parts.finish(), format: 'ply' as const };
  if (source.hasMore())
    throw new FileError(file, 'more follows than the PLY header counts. Correct its counts.', source.line);
  return withDoubts(
    shape,
    unused.length > 0 ? [doubtAt(file, `the numbers of ${unused.slice(0, 9).join(', ')} are not used.`)] : [],
  );
}

const cutShort = (file: string): FileError =>
  new FileError(file, 'holds less than its PLY header counts. Is it cut short?');

export function readTextPly(rows: Rows): ShapeFile {
  const elements = readHeader(rows);
  let column = 0;
  const misfit = (): FileError =>
    rows.error(`the numbers in ${rows.quoted()} do not fit the header. Is the file damaged or cut short?`);
  return readBody(rows.file, elements, {
    get line() {
      return rows.line;
    },
    begin() {
      if (!rows.next()) throw cutShort(rows.file);
      column = 0;
    },
    next() {
      if (column === rows.count) throw misfit();
      return rows.values[column++];
    },
    end() {
      if (column < rows.count) throw misfit();
    },
    hasMore: () => rows.next(),
  });
}

export const isBinaryPly = (bytes: Buffer): boolean =>
  /^ply\s[^]*?^format binary_/m.test(bytes.toString('latin1', 0, 4096));

export function readBinaryPly(bytes: Buffer, file: string): ShapeFile {
  const start = bytes.toString('latin1', 0, MOST_HEADER_BYTES);
  // The body may open with a byte that looks like a line end, so the first line says which ends are used.
  const ending = `end_header${/\r?\n|\r/.exec(start)?.[0]}`;
  let at = start.indexOf(ending) + ending.length;
  const elements = readHeader(new Rows(bytes.subarray(0, at), file));
  const isLittleEndian = /^format binary_little/m.test(start);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return readBody(file, elements, {
    begin() {},
    next({ bytes: size, getter }) {
      if ((at += size) > bytes.length) throw cutShort(file);
      return view[getter](at - size, isLittleEndian);
    },
    end() {},
    hasMore: () => bytes.length - at > '\r\n'.length,
  });
}
