/** What the five modules of a built checkout offer to a program, at run time and in their declarations. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { fieldsOf, listed } from './facts.ts';

const MODULES = ['braid', 'braid/channel', 'braid/restore', 'braid/solvers', 'braid/node'];
/** No released type is nested deeper, and a type that holds itself has to end somewhere. */
const MOST_DEPTH = 8;

/** Each export with its kind, or for a constant its fields. Inside the package, `braid` names its own exports. */
export function observeExports(root: string) {
  const input = `
    const modules = await Promise.all(${JSON.stringify(MODULES)}.map((name) => import(name)));
    console.log(JSON.stringify(modules, (_, value) => (typeof value === 'function' ? null : value)));`;
  const modules = JSON.parse(execFileSync(process.execPath, ['--input-type=module'], { cwd: root, input }).toString());
  const factsOf = (module) => fieldsOf(module).map((fact) => fact.replace(/:null$/, ':function'));
  return Object.fromEntries(MODULES.map((name, index) => [name, listed(factsOf(modules[index]))]));
}

function declaredExports(root: string) {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const files = MODULES.map((name) => join(root, exports[name.replace('braid', '.')].types));
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, lib: ['lib.es2022.d.ts'], types: [] });
  const absent = files.find((file) => !program.getSourceFile(file));
  if (absent) throw new Error(`package.json names ${absent}, which was not built.`);
  const checker = program.getTypeChecker();
  const declared = files.flatMap((file, index) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).map((alias) => {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      const isType = symbol.flags & ts.SymbolFlags.Type;
      const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
      return { heading: `${MODULES[index]} ${alias.name}`, type, isType };
    }),
  );
  return { program, checker, declared };
}

/**
 * Every export's fields, arguments and results, with the kinds and words that each may be: `.budget.bpp:number`,
 * `(1)?` if optional, `().received[]:number`. A type with a heading of its own is not spelt out again; `headings` limits those to
 * the ones of a release, so that a newly exported type hides nothing.
 */
export function observeTypes(root: string, headings?: string[]) {
  const { program, checker, declared } = declaredExports(root);
  const named = new Set(
    declared.flatMap(({ heading, type, isType }) => (isType && (headings?.includes(heading) ?? true) ? type : [])),
  );
  const isBuiltIn = ({ declarations }) =>
    declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()));

  function* signatureFacts(signature, path, depth) {
    for (const [index, parameter] of signature.parameters.entries()) {
      yield `${path}(${index})`;
      if (checker.isOptionalParameter(parameter.valueDeclaration)) yield `${path}(${index})?`;
      yield* factsOf(checker.getTypeOfSymbol(parameter), `${path}(${index})`, depth);
    }
    yield* factsOf(signature.getReturnType(), `${path}()`, depth);
  }

  function* factsOf(type, path = '', depth = 0) {
    const { Object: Structured, Intersection, Undefined, Void } = ts.TypeFlags;
    if (depth > MOST_DEPTH || type.flags & (Undefined | Void)) return;
    if (type.isUnion()) {
      for (const member of type.types) yield* factsOf(member, path, depth);
    } else if (!(type.flags & (Structured | Intersection))) {
      yield `${path}:${type.isStringLiteral() ? type.value : checker.typeToString(checker.getBaseTypeOfLiteralType(type))}`;
    } else if (depth > 0 && named.has(type)) {
      yield path;
    } else if (checker.isArrayType(type) || checker.isTupleType(type)) {
      yield* factsOf(type.getNumberIndexType(), `${path}[]`, depth + 1);
    } else if (type.symbol && isBuiltIn(type.symbol) && type.symbol.flags & ts.SymbolFlags.Interface) {
      yield `${path}:${type.symbol.name}`;
      if (type.symbol.name === 'Promise') yield* factsOf(checker.getAwaitedType(type), path, depth + 1);
    } else {
      for (const signature of type.getCallSignatures()) yield* signatureFacts(signature, path, depth + 1);
      if (type.getStringIndexType()) yield* factsOf(type.getStringIndexType(), `${path}.*`, depth + 1);
      for (const property of type.getProperties().filter((property) => !isBuiltIn(property))) {
        if (property.flags & ts.SymbolFlags.Optional) yield `${path}.${property.name}?`;
        yield* factsOf(checker.getTypeOfSymbol(property), `${path}.${property.name}`, depth + 1);
      }
    }
  }

  return Object.fromEntries(declared.map(({ heading, type }) => [heading, listed(factsOf(type))]));
}
