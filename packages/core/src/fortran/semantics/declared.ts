import type { Location } from "../../diagnostics/report.ts";
import type { Expression, TypeSpec } from "../ir/expression.ts";
import type { Entry, Node, Procedure, Unit } from "../ir/node.ts";
import type {
  Access,
  Attribute,
  Entity,
  Enum,
  ImplicitRule,
  Import,
  Intent,
  LanguageBinding,
  TypeDefinition,
  Use,
} from "../ir/specification.ts";

/** All that a unit's statements say about one name. */
export interface Declared {
  readonly name: string;
  location: Location | undefined;
  doc: string | undefined;
  type: TypeSpec | undefined;
  /** From `name*length`, which overrides that of the type. */
  length: Expression | undefined;
  bounds: readonly Expression[] | undefined;
  readonly flags: Set<string>;
  intent: Intent | undefined;
  value: Expression | undefined;
  bind: LanguageBinding | undefined;
  common: string | undefined;
  /** The subprogram or interface body of this name, and the entry if it is one. */
  procedure:
    | { unit: Procedure; entry?: Entry; form: "defined" | "interface" | "abstract" }
    | undefined;
  definition: TypeDefinition | undefined;
  specifics: string[] | undefined;
}

export interface DeclaredGroup {
  readonly name: string;
  readonly members: string[];
  readonly location: Location | undefined;
  doc: string | undefined;
}

/** The statements of a specification part or of a type, gathered by lower-case name. */
export class Declarations {
  readonly names = new Map<string, Declared>();
  readonly access = new Map<string, Access>();
  defaultAccess: Access = "public";
  sequence = false;
  readonly uses: Use[] = [];
  readonly imports: Import[] = [];
  readonly implicitRules: ImplicitRule[] = [];
  implicitNone = false;
  readonly commons = new Map<string, DeclaredGroup>();
  readonly commonBindings = new Map<string, LanguageBinding>();
  readonly enums: { readonly node: Enum; readonly members: string[] }[] = [];
  /** Generics' docs, kept apart since a type or a procedure may have the same name. */
  readonly genericDocs = new Map<string, string>();
  /** Names that are declared in ways that cannot both hold. */
  readonly clashes: { readonly name: string; readonly location: Location | undefined }[] = [];

  /** Whether a statement could not be read, and so may declare anything. */
  unparsed = false;
  readonly #listed = new Set<string>();

  static readonly #known = new WeakMap<Unit, Declarations>();

  static of(unit: Unit): Declarations {
    const known = Declarations.#known.get(unit);
    if (known) return known;
    const declarations = new Declarations();
    Declarations.#known.set(unit, declarations);
    if (unit.kind === "procedure") declarations.#heading(unit);
    declarations.add(unit.spec);
    for (const node of unit.contains) {
      if (node.kind !== "procedure") continue;
      declarations.#procedure(node, "defined");
      for (const entry of entriesOf(node)) declarations.#procedure(node, "defined", entry);
    }
    return declarations;
  }

  add(nodes: readonly Node[]): this {
    for (const node of nodes) this.#statement(node);
    return this;
  }

  /** Whether it declares a lower-case name, or lists it in a `use` statement. */
  lists(key: string): boolean {
    return this.names.has(key) || this.#listed.has(key);
  }

  #name(name: string, location: Location | undefined): Declared {
    const key = name.toLowerCase();
    let declared = this.names.get(key);
    if (!declared) {
      declared = {
        name,
        location,
        doc: undefined,
        type: undefined,
        length: undefined,
        bounds: undefined,
        flags: new Set(),
        intent: undefined,
        value: undefined,
        bind: undefined,
        common: undefined,
        procedure: undefined,
        definition: undefined,
        specifics: undefined,
      };
      this.names.set(key, declared);
    }
    return declared;
  }

  #heading(unit: Procedure): void {
    for (const heading of [unit, ...entriesOf(unit)]) {
      for (const arg of heading.args) {
        if (arg !== "*") this.#name(arg, heading.origin).flags.add("dummy");
      }
      if (unit.keyword !== "function") continue;
      const result = this.#name(heading.result ?? heading.name, heading.origin);
      if (heading === unit) result.type = unit.type;
    }
  }

  #procedure(unit: Procedure, form: "defined" | "interface" | "abstract", entry?: Entry): void {
    const { name, origin, doc } = entry ?? unit;
    const declared = this.#name(name, origin);
    const separate = unit.keyword === "module procedure" || unit.prefixes.includes("module");
    // The interface of a separate module procedure speaks for it.
    if (declared.procedure && separate) return;
    if (declared.procedure || declared.definition) this.clashes.push({ name, location: origin });
    declared.procedure = entry ? { unit, entry, form } : { unit, form };
    declared.location = origin;
    declared.doc = doc ?? declared.doc;
  }

  #entity(entity: Entity, node: Node & { doc?: string | undefined }): Declared {
    const declared = this.#name(entity.name, node.origin);
    declared.doc = entity.doc ?? node.doc ?? declared.doc;
    declared.bounds = entity.bounds ?? declared.bounds;
    declared.length = entity.length ?? declared.length;
    declared.value = entity.value ?? entity.target ?? declared.value;
    if (entity.cobounds) declared.flags.add("codimension");
    return declared;
  }

  #attribute(declared: Declared, attribute: Attribute): void {
    if (attribute.kind === "intent") declared.intent = attribute.intent;
    else if (attribute.kind === "dimension") declared.bounds ??= attribute.bounds;
    else if (attribute.kind !== "flag") {
      declared.flags.add(attribute.kind);
      if (attribute.kind === "bind") declared.bind = attribute;
    } else if (isAccess(attribute.name))
      this.access.set(declared.name.toLowerCase(), attribute.name);
    else if (attribute.name !== "dimension") declared.flags.add(attribute.name);
  }

  #attributeStatement(node: Node & { kind: "attributes" }): void {
    const { attribute, entities } = node;
    const flag = attribute.kind === "flag" ? attribute.name : "";
    if (flag === "sequence") this.sequence = true;
    if (isAccess(flag) && entities.length === 0) this.defaultAccess = flag;
    for (const entity of entities) {
      const key = entity.name.toLowerCase();
      if (isAccess(flag)) this.access.set(key, flag);
      else if (key.startsWith("/")) {
        if (attribute.kind === "bind") this.commonBindings.set(key.slice(1, -1), attribute);
      } else if (flag === "volatile" || flag === "asynchronous") {
        // These two may speak of a name from elsewhere, so they declare nothing.
        this.names.get(key)?.flags.add(flag);
      } else this.#attribute(this.#entity(entity, node), attribute);
    }
  }

  #generic(name: string, node: Node & { doc?: string | undefined }, specifics: string[]): void {
    const declared = this.#name(name, node.origin);
    declared.specifics ??= [];
    for (const specific of specifics) declared.specifics.push(specific);
    if (node.doc) this.genericDocs.set(name.toLowerCase(), node.doc);
  }

  #enum(node: Enum): void {
    const members: string[] = [];
    let last: Expression = { kind: "literal", type: "integer", value: "0" };
    let steps = 0;
    for (const list of node.body) {
      if (list.kind !== "enumerators") continue;
      for (const entity of list.entities) {
        if (entity.value) [last, steps] = [entity.value, 0];
        const right: Expression = { kind: "literal", type: "integer", value: String(steps++) };
        const declared = this.#entity(entity, list);
        declared.value = entity.value ?? { kind: "binary", operator: "+", left: last, right };
        declared.flags.add("parameter").add("enumerator");
        members.push(entity.name.toLowerCase());
      }
    }
    this.enums.push({ node, members });
  }

  #statement(node: Node): void {
    switch (node.kind) {
      case "declaration":
        for (const entity of node.entities) {
          const declared = this.#entity(entity, node);
          if (declared.type) this.clashes.push({ name: entity.name, location: node.origin });
          declared.type = node.type;
          declared.location = node.origin;
          for (const attribute of node.attributes) this.#attribute(declared, attribute);
        }
        break;
      case "attributes":
        this.#attributeStatement(node);
        break;
      case "use":
        this.uses.push(node);
        for (const { local } of node.items) this.#listed.add(local.toLowerCase());
        break;
      case "unparsed":
        this.unparsed = true;
        break;
      case "import":
        this.imports.push(node);
        break;
      case "implicit":
        this.implicitRules.push(...node.rules);
        this.implicitNone ||= node.rules.length === 0 && node.none?.join() !== "external";
        break;
      case "common":
        for (const { name, entities } of node.groups) {
          const key = name.toLowerCase();
          const block = this.commons.get(key) ?? {
            name,
            members: [],
            location: node.origin,
            doc: node.doc,
          };
          this.commons.set(key, block);
          for (const entity of entities) {
            this.#entity(entity, { ...node, doc: undefined }).common = name;
            block.members.push(entity.name.toLowerCase());
          }
        }
        break;
      case "namelist":
        for (const { name } of node.groups) this.#name(name, node.origin).flags.add("namelist");
        break;
      case "typeDefinition": {
        const declared = this.#name(node.name, node.origin);
        if (declared.definition) this.clashes.push({ name: node.name, location: node.origin });
        declared.definition = node;
        for (const attribute of node.attributes) this.#attribute(declared, attribute);
        break;
      }
      case "interface": {
        const specifics = node.body.flatMap((item) => {
          if (item.kind !== "procedure") return item.kind === "procedureList" ? item.names : [];
          const doc = item.doc ?? (node.name ? undefined : node.doc);
          this.#procedure(item, node.abstract ? "abstract" : "interface");
          this.#name(item.name, item.origin).doc ??= doc;
          return [item.name];
        });
        if (node.name) this.#generic(node.name, node, specifics);
        break;
      }
      case "generic":
        this.#generic(node.name, node, [...node.specifics]);
        if (node.access) this.access.set(node.name.toLowerCase(), node.access);
        break;
      case "enum":
        this.#enum(node);
        break;
      case "pragmaRegion":
        this.add(node.body);
        break;
      default:
    }
  }
}

function isAccess(word: string): word is Access {
  return word === "public" || word === "private";
}

export function entriesOf(procedure: Procedure): Entry[] {
  return [...procedure.spec, ...procedure.body].filter((node) => node.kind === "entry");
}
