import { didYouMean } from "../diagnostics/nearest.ts";
import { Report } from "../diagnostics/report.ts";
import type { Scope } from "../fortran/semantics/scope.ts";
import type { Graph } from "../graph/graph.ts";
import { Session } from "../job/session.ts";
import { groupBy } from "../text/groups.ts";
import { type Config, openConfig, readConfig } from "./config.ts";
import { type ConfigFor, expandGraph } from "./expand.ts";
import { type Item, type ItemKind, itemConfigs } from "./item.ts";
import { coversItem, namesItem } from "./patterns.ts";
import { resolveSeeds, seedKeys } from "./seeds.ts";
import { type ReadingOptions, Sources } from "./sources.ts";

export interface SchedulerOptions extends ReadingOptions {
  /** Files, and folders to search. */
  readonly paths: readonly string[];
  /** A config, or the path of one. */
  readonly config?: Config | string | undefined;
  /** Where the graph starts. The default is the config's routines, or else every procedure. */
  readonly seeds?: readonly string[] | undefined;
  /** Receives the warnings. Errors are thrown as an `InputError`. */
  readonly report?: Report | undefined;
  readonly session?: Session | undefined;
}

/** The graph of what some seeds depend on, and the sources behind it. */
export class Scheduler {
  readonly config: Config;
  readonly sources: Sources;
  readonly report: Report;
  readonly #configFor: ConfigFor;
  #graph: Graph<Item>;
  #seeds: readonly Item[];
  #byName: ReadonlyMap<string, Item> | undefined;
  #byFile: Map<string | undefined, Item[]> | undefined;

  private constructor(config: Config, sources: Sources, graph: Graph<Item>, seeds: string[]) {
    this.config = config;
    this.sources = sources;
    this.report = sources.report;
    this.#configFor = itemConfigs(config);
    this.#graph = graph;
    this.#seeds = seeds.flatMap((name) => this.itemNamed(name) ?? []);
  }

  static async open(options: SchedulerOptions): Promise<Scheduler> {
    const { report = new Report(), session = new Session(), config: given } = options;
    const config =
      typeof given === "string"
        ? readConfig(given, session.readText(given))
        : (given ?? openConfig());
    const sources = new Sources(options, config, session, report);
    // With no seed every file is in the graph, and a first pass without bodies saves nothing.
    await sources.load(options.paths, !options.seeds?.length && seedKeys(config).length === 0);
    const seeds = resolveSeeds(options.seeds ?? [], config, sources.definitions, report);
    if (report.failed) sources.explainGaps();
    report.checkpoint();
    const graph = await expandGraph(seeds, sources, itemConfigs(config), report);
    const scheduler = new Scheduler(config, sources, graph, seeds);
    await scheduler.#enrich();
    if (graph.nodes.some((item) => item.kind === "external")) sources.explainGaps();
    report.checkpoint();
    return scheduler;
  }

  get graph(): Graph<Item> {
    return this.#graph;
  }

  /** Callers before callees. */
  get items(): readonly Item[] {
    return this.#graph.nodes;
  }

  /** The item of that full name, or else the first of that local name. */
  item(name: string): Item | undefined {
    return this.itemNamed(name.toLowerCase()) ?? this.items.find((it) => namesItem(name, it.name));
  }

  itemNamed(fullName: string): Item | undefined {
    this.#byName ??= new Map(this.items.map((item) => [item.name, item]));
    return this.#byName.get(fullName);
  }

  /** The items of a file that are not ignored. */
  itemsOf(path: string): readonly Item[] {
    this.#byFile ??= groupBy(
      this.items.filter(({ ignored }) => !ignored),
      (item) => item.file,
    );
    return this.#byFile.get(path) ?? [];
  }

  /** Whether a file stays in the build beside its transformed copy: all its routines say so. */
  isReplicated(path: string): boolean {
    const items = this.itemsOf(path);
    const routines = items.filter(({ kind }) => kind === "procedure" || kind === "program");
    const deciding = routines.length > 0 ? routines : items;
    return deciding.length > 0 && deciding.every((item) => item.config.replicate);
  }

  /** The scope of an item's unit, whose `unit` is its IR. For other items, that of their module. */
  scopeOf(item: Item | string): Scope | undefined {
    const name = typeof item === "string" ? item.toLowerCase() : item.name;
    return this.sources.definitions.find(name)?.scope;
  }

  /** What `item` depends on, of the given kinds. Generics and bindings are looked through. */
  successors(item: Item, kinds: readonly ItemKind[] = ["procedure"]): Item[] {
    return this.#graph.nearest(
      item,
      ({ kind }) => kinds.includes(kind),
      ({ kind }) => kind === "binding" || kind === "interface",
    );
  }

  /** The graph of the files that hold the chosen items, by absolute path. */
  fileGraph(chosen: (item: Item) => boolean = () => true): Graph<string> {
    return this.#graph.collapse((item) => (chosen(item) ? item.file : undefined));
  }

  /** Builds the graph again from changed sources. A seed that was renamed stays a seed. */
  async refresh(): Promise<void> {
    const { definitions } = this.sources;
    const renamed = new Map<string | undefined, string>();
    for (const name of definitions.names) {
      for (const unit of definitions.units(name)) {
        const current = !this.sources.isKept(definitions.program.scopeOf(unit).file.path);
        const first = this.sources.originalName(unit);
        if (current && (name === first || !renamed.has(first))) renamed.set(first, name);
      }
    }
    const seeds = this.#seeds.flatMap(
      ({ name, originalName }) => renamed.get(originalName) ?? (definitions.find(name) ? name : []),
    );
    this.#graph = await expandGraph(seeds, this.sources, this.#configFor);
    this.#byName = undefined;
    this.#byFile = undefined;
    this.#seeds = seeds.flatMap((name) => this.itemNamed(name) ?? []);
    this.report.checkpoint();
  }

  /** Reads in full what `enrich` names, so that transformations can look into it. */
  async #enrich(): Promise<void> {
    const { names } = this.sources.definitions;
    const files: string[] = [];
    for (const key of new Set(this.items.flatMap((item) => item.config.enrich))) {
      const found = names.filter((name) => coversItem([key], name));
      files.push(...found.flatMap((name) => this.scopeOf(name)?.file.path ?? []));
      if (found.length > 0) continue;
      const message = `'${key}', which 'enrich' lists, is not among the sources`;
      this.report.warning(this.config.locate("default", "enrich"), message, didYouMean(key, names));
    }
    await this.sources.complete(files);
  }
}
