import { fail } from "../diagnostics/report.ts";
import { isUnit, type Module, type Node, type SourceFile, type Unit } from "../fortran/ir/node.ts";
import type { Scope } from "../fortran/semantics/scope.ts";
import type { Item, ItemKind } from "../scheduler/item.ts";
import { groupBy } from "../text/groups.ts";
import type { FileContext, PassContext, Transformation, UnitContext } from "./transformation.ts";

/** One traversal of the graph by one transformation. */
export class Pass {
  readonly #step: Transformation;
  readonly #context: PassContext;
  readonly #kinds: readonly ItemKind[];
  readonly #items: readonly Item[];
  readonly #byFile: ReadonlyMap<string | undefined, readonly Item[]>;
  readonly #visited = new Set<Unit>();

  constructor(step: Transformation, context: PassContext) {
    this.#step = step;
    this.#context = context;
    const hooked = step.traverseFileGraph ? [] : (["module", "program"] as const);
    this.#kinds = step.itemFilter ?? ["procedure", ...hooked.filter((kind) => step[kind])];
    this.#items = context.scheduler.items.filter(
      (item) => this.#kinds.includes(item.kind) && (!item.ignored || step.processIgnoredItems),
    );
    this.#byFile = groupBy(this.#items, (item) => item.file);
  }

  async run(): Promise<void> {
    const step = this.#step;
    const ordered = <T>(list: readonly T[]) => (step.reverse ? list.toReversed() : list);
    await step.start?.(this.#context);
    if (step.traverseFileGraph || (step.file && !step.procedure && !step.module && !step.program)) {
      const selected = new Set(this.#items);
      const files = this.#context.scheduler.fileGraph((item) => selected.has(item));
      for (const path of ordered(files.nodes)) await this.#visitFile(path);
    } else if (step.procedure || step.module || step.program) {
      for (const item of ordered(this.#items)) await this.#visitItem(item);
    }
    await step.finish?.(this.#context);
  }

  async #visitFile(path: string): Promise<void> {
    const step = this.#step;
    const context = this.#fileContext(path);
    const given = context.current(path);
    const file = (await step.file?.(given, context)) ?? given;
    if (file.kind !== "file") this.#refuse(undefined, "file");
    let { body } = file;
    if (step.recurseToModules) body = await this.#visitAll(body, "module", context);
    if (step.recurseToProcedures) {
      body = await this.#visitAll(body, "procedure", context);
      body = await this.#visitAll(body, "program", context);
    }
    if (file !== given || body !== file.body) context.replace({ ...file, body });
  }

  async #visitItem(item: Item): Promise<void> {
    const scope = this.#context.scheduler.scopeOf(item);
    if (!scope || item.file === undefined || scope.unit.kind !== item.kind) return;
    const context = this.#fileContext(item.file);
    const unit = this.#find(context.current(item.file), scope.unit);
    if (!unit) return;
    const result = await this.#visit(unit, context);
    if (result.length === 1 && result[0] === unit) return;
    // The hook may have replaced other parts of the file meanwhile.
    const file = context.current(item.file);
    const present = this.#find(file, scope.unit);
    if (present) context.replace({ ...file, body: substitute(file.body, present, result) });
  }

  /** What has become of a unit in this pass. */
  #find(file: SourceFile, before: Unit): Unit | undefined {
    if (holds(file.body, before)) return before;
    const copies = unitsOf(file.body).filter(
      (unit) => unit.origin === before.origin && unit.kind === before.kind,
    );
    return copies.find((unit) => unit.name === before.name) ?? (before.origin && copies[0]);
  }

  async #visitAll(
    nodes: readonly Node[],
    kind: Unit["kind"],
    context: FileContext,
    host?: Scope,
  ): Promise<readonly Node[]> {
    const result: Node[] = [];
    for (const node of nodes) {
      if (isUnit(node) && node.kind === kind)
        result.push(...(await this.#visit(node, context, host)));
      else result.push(node);
    }
    const same = result.length === nodes.length && result.every((node, at) => node === nodes[at]);
    return same ? nodes : result;
  }

  async #visit(unit: Unit, outer: FileContext, host?: Scope): Promise<readonly Unit[]> {
    const step = this.#step;
    const scope = this.#scopeOf(unit, outer, host);
    // A procedure is both an item and a member of its module.
    if (scope && this.#visited.has(scope.unit)) return [unit];
    if (scope) this.#visited.add(scope.unit);
    const context = this.#unitContext(scope, outer);
    const returned =
      unit.kind === "module"
        ? await step.module?.(unit, context)
        : unit.kind === "procedure"
          ? await step.procedure?.(unit, context)
          : await step.program?.(unit, context);
    const units = [returned ?? unit].flat();
    if (units.some((one) => one?.kind !== unit.kind)) this.#refuse(unit, unit.kind);
    const deeper =
      unit.kind === "module" ? step.recurseToProcedures : step.recurseToInternalProcedures;
    if (!deeper) return units;
    const result: Unit[] = [];
    for (const one of units) {
      const contains = await this.#visitAll(one.contains, "procedure", outer, scope);
      result.push(contains === one.contains ? one : { ...one, contains });
    }
    return result;
  }

  #scopeOf(unit: Unit, { scheduler, items }: FileContext, host?: Scope): Scope | undefined {
    const { program } = scheduler.sources.definitions;
    const file = host?.file ?? (items[0] && scheduler.scopeOf(items[0])?.file);
    const nodes = host?.unit.contains ?? file?.body ?? [];
    if (holds(nodes, unit)) return program.scopeOf(unit);
    const peers = unitsOf(nodes);
    const before =
      peers.find((peer) => peer.kind === unit.kind && peer.name === unit.name) ??
      peers.find((peer) => unit.origin && peer.origin === unit.origin);
    return before && program.scopeOf(before);
  }

  #fileContext(path: string): FileContext {
    return { ...this.#context, items: this.#byFile.get(path) ?? [] };
  }

  #unitContext(scope: Scope | undefined, outer: FileContext): UnitContext {
    const { scheduler } = outer;
    const { definitions } = scheduler.sources;
    const name = [scope, scope?.host].map((one) => one && definitions.nameOfUnit(one.unit));
    const found = scheduler.itemNamed(name[0] ?? name[1] ?? "");
    const own =
      found?.config.mode === scheduler.config.default.mode ? undefined : found?.config.mode;
    return {
      ...outer,
      mode: own ?? outer.mode,
      item: found,
      role: found?.role,
      scope,
      successors: found ? scheduler.successors(found, this.#kinds) : [],
    };
  }

  #refuse(unit: Unit | undefined, hook: string): never {
    return fail(
      unit?.origin,
      `the '${hook}' hook of '${this.#step.name ?? "a transformation"}' returned no ${hook}`,
      `return a changed copy, as in { ...${hook}, body }, or nothing`,
    );
  }
}

/** The units among some nodes, and those in their modules. */
function unitsOf(nodes: readonly Node[]): Unit[] {
  return nodes
    .filter(isUnit)
    .flatMap((unit) => (unit.kind === "module" ? [unit, ...unit.contains.filter(isUnit)] : unit));
}

/** Whether `unitsOf` would list a unit. It runs for each unit of a file, so it lists nothing. */
function holds(nodes: readonly Node[], unit: Unit): boolean {
  return nodes.includes(unit) || nodes.some((node) => isModuleOf(node, unit));
}

function isModuleOf(node: Node, unit: Unit): node is Module {
  return node.kind === "module" && node.contains.includes(unit);
}

function substitute(nodes: readonly Node[], unit: Unit, by: readonly Unit[]): Node[] {
  const at = nodes.indexOf(unit);
  if (at >= 0) return nodes.toSpliced(at, 1, ...by);
  return nodes.map((node) =>
    isModuleOf(node, unit) ? { ...node, contains: substitute(node.contains, unit, by) } : node,
  );
}
