import { displayPath } from "../diagnostics/format.ts";
import type { Drawing, DrawnEdge, DrawnItem, GraphKind } from "../graph/drawing.ts";
import type { Graph } from "../graph/graph.ts";
import { groupBy } from "../text/groups.ts";
import type { Item } from "./item.ts";
import { splitName } from "./patterns.ts";
import type { Scheduler } from "./scheduler.ts";

/** The scheduler's graph as plain data: by item, by module or by file. */
export function draw(scheduler: Scheduler, kind: GraphKind = "call"): Drawing {
  const groupOf = (name: string): string | undefined => {
    if (kind === "call") return name;
    if (kind === "module") return splitName(name).scope || name;
    const file = scheduler.scopeOf(name)?.file.path;
    return file && displayPath(file);
  };
  const members = groupBy(scheduler.items, (item) => groupOf(item.name));
  const blocked = new Map<string, DrawnEdge>();
  for (const item of scheduler.items) {
    const from = groupOf(item.name);
    for (const to of item.blocked.map((name) => groupOf(name) ?? name)) {
      if (from !== undefined && from !== to) blocked.set(`${from}\n${to}`, { from, to });
    }
  }
  const cut = [...blocked.values()];
  if (kind === "call") {
    const { graph } = scheduler;
    const items = graph.nodes.map((item) => describe(item, graph.depth(item)));
    return { graph: kind, items, edges: edges(graph, (it) => it.name), blocked: cut };
  }
  const graph = scheduler.graph.collapse((item) => groupOf(item.name));
  const items = graph.nodes.map((name) =>
    describeGroup(name, kind, members.get(name) ?? [], graph.depth(name)),
  );
  return { graph: kind, items, edges: edges(graph, (name) => name), blocked: cut };
}

function edges<T>(graph: Graph<T>, nameOf: (node: T) => string): DrawnEdge[] {
  return graph.edges.map(({ from, to, recursive }) => ({
    from: nameOf(from),
    to: nameOf(to),
    ...(recursive ? { recursive } : {}),
  }));
}

function describe({ name, kind, role, file, location, ignored, config }: Item, depth: number) {
  const line = location?.file === file ? location?.line : undefined;
  const { replicate } = config;
  return { name, kind, role, depth, file: file && displayPath(file), line, ignored, replicate };
}

/** A group is a driver if it holds one, and ignored only if all of it is. */
function describeGroup(name: string, kind: string, items: Item[], depth: number): DrawnItem {
  const [first] = items;
  const chief = items.find((it) => it.role === "driver") ?? items.find((it) => it.name === name);
  const file = items.find((item) => item.file !== undefined)?.file;
  const alone = name.startsWith("#") && kind === "module";
  return {
    name,
    kind: file === undefined ? "external" : alone && first ? first.kind : kind,
    role: (chief ?? first)?.role,
    depth,
    file: file && displayPath(file),
    line: undefined,
    ignored: items.every((item) => item.ignored),
    replicate: items.every((item) => item.config.replicate),
  };
}
