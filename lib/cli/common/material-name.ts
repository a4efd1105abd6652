import { basename } from 'node:path';
import { parseComplex } from '../../math/complex';

/** Results hold only numbers, so a lone material that has a name or a file gets that name from `--index`. */
export function withMaterialName<Result extends object>(flags: object, result: Result): Result {
  const [name, ...others] = ['index' in flags ? flags.index : undefined].flat();
  const isLone = typeof name === 'string' && others.length === 0 && !/[,;:]/.test(name);
  return isLone && !name.split('/').every((part) => parseComplex(part))
    ? { material: basename(name), ...result }
    : result;
}
