import { fortranString } from "../../emit/literals.ts";
import { Names } from "../../emit/names.ts";
import type { Writer } from "../../emit/writer.ts";
import { expandName } from "../../model/settings.ts";
import type { ClassEntry } from "../wrapping/catalog.ts";
import { madeUp } from "../wrapping/members.ts";
import type { Plan } from "../wrapping/plan.ts";
import { field, isLegacy } from "../wrapping/settings.ts";
import { guarded } from "../wrapping/splicers.ts";
import type { Binding, Bindings } from "./bindings.ts";
import { subprogram, writeDoc } from "./procedures.ts";

/** A procedure that every handle has, whatever its class declares. */
interface Standard {
  readonly name: string;
  readonly dummies: readonly string[];
  readonly result?: string;
  readonly isPure?: boolean;
  readonly lines: readonly string[];
  readonly binding?: string;
  readonly generic?: "assignment(=)" | "operator(==)" | "operator(/=)";
}

/** The derived type that holds a handle to a class. */
export class HandleType {
  readonly entry: ClassEntry;
  readonly standards: readonly Standard[];
  readonly #plan: Plan;
  readonly #name: string;
  readonly #member: string;
  readonly #bindings: Bindings;

  constructor(plan: Plan, entry: ClassEntry, name: string, bindings: Bindings) {
    this.entry = entry;
    this.#plan = plan;
    this.#name = name;
    this.#member = field(entry.scope.settings, "F_derived_member");
    this.#bindings = bindings;
    this.standards = [
      ...(entry.base?.f ? [] : this.#instanceMethods()),
      ...this.#assignments(),
      ...this.#comparisons(),
    ];
  }

  #claim(suffix: string): string {
    const { settings, module } = this.entry.scope;
    return module.names.claim(field(settings, "F_name_scope") + suffix);
  }

  /** Names for dummy arguments that do not hide the type. */
  #dummies(...wanted: string[]): string[] {
    const names = new Names("fortran", [this.#name]);
    return wanted.map((name) => names.claim(name));
  }

  #instanceMethods(): Standard[] {
    const { settings, module } = this.entry.scope;
    const [self = "", address = "", rv = ""] = this.#dummies(
      field(settings, "F_this"),
      "cxxmem",
      "rv",
    );
    const memory = `${self}%${this.#member}`;
    const object = (intent: string): string => `class(${this.#name}), intent(${intent}) :: ${self}`;
    const method = (key: string, rest: Omit<Standard, "name">): Standard[] => {
      const wanted = field(settings, key);
      if (!wanted) return [];
      const own = madeUp(settings, wanted);
      const name = module.names.claim(expandName(own, "F_name_impl"));
      const binding = this.#bindings.names.claim(expandName(own, "F_name_function"));
      return [{ name, binding, ...rest }];
    };
    return [
      ...method("F_name_instance_get", {
        dummies: [self],
        result: rv,
        lines: [object("in"), `type(c_ptr) :: ${rv}`, `${rv} = ${memory}%addr`],
      }),
      ...method("F_name_instance_set", {
        dummies: [self, address],
        lines: [
          object("inout"),
          `type(c_ptr), intent(in) :: ${address}`,
          `${memory} = ${this.#plan.runtime.F_capsule_data}(${address}, 0, 0)`,
        ],
      }),
      ...method("F_name_associated", {
        dummies: [self],
        result: rv,
        isPure: true,
        lines: [object("in"), `logical :: ${rv}`, `${rv} = c_associated(${memory}%addr)`],
      }),
    ];
  }

  /** Bound to the type, so that `use, only` and types that hold a handle get it too. */
  #assignments(): Standard[] {
    const { entry } = this;
    const { settings } = entry.scope;
    const { F_assign, F_capsule_data } = this.#plan.runtime;
    const smart = this.#plan.assignments.filter(({ left }) => left === entry);
    const isOff = isLegacy(settings) || settings.options.F_assignment_api === "basic";
    if (isOff && smart.length === 0) return [];
    const [lhs = "", rhs = ""] = this.#dummies("lhs", "rhs");
    const sources = smart.length > 0 ? smart : [{ right: entry, name: undefined }];
    return sources.map(({ right, name }) => {
      const source = field(right.scope.settings, "cxx_class");
      const verb = `${field(settings, "F_name_assign")}_${source}`;
      const own = [
        "interface",
        `    subroutine SHT_assign(lhs, rhs) bind(C, name=${fortranString(name ?? "")})`,
        "        import",
        `        type(${F_capsule_data}), intent(inout) :: lhs`,
        `        type(${F_capsule_data}), intent(in) :: rhs`,
        "    end subroutine SHT_assign",
        "end interface",
      ];
      return {
        name: this.#claim(verb),
        dummies: [lhs, rhs],
        binding: this.#bindings.names.claim(verb),
        generic: "assignment(=)",
        lines: [
          `class(${this.#name}), intent(inout) :: ${lhs}`,
          `type(${right.f}), intent(in) :: ${rhs}`,
          ...(name ? own : []),
          `call ${name ? "SHT_assign" : F_assign}(${lhs}%${this.#member}, ${rhs}%${this.#member})`,
        ],
      };
    });
  }

  #comparisons(): Standard[] {
    const [a = "", b = "", rv = ""] = this.#dummies("a", "b", "rv");
    const same = `c_associated(${a}%${this.#member}%addr, ${b}%${this.#member}%addr)`;
    const comparison = (suffix: string, generic: Standard["generic"], value: string): Standard => ({
      name: this.#claim(suffix),
      dummies: [a, b],
      result: rv,
      isPure: true,
      generic,
      lines: [
        `type(${this.#name}), intent(in) :: ${a}, ${b}`,
        `logical :: ${rv}`,
        `${rv} = ${value}`,
      ],
    });
    return [
      comparison("eq", "operator(==)", same),
      comparison("ne", "operator(/=)", `.not. ${same}`),
    ];
  }

  /** `base` is the name by which the module knows the base class's type. */
  writeType(writer: Writer, base: string | undefined): void {
    const { scope, declaration } = this.entry;
    const splicers = this.#plan.splicers.f;
    const splice = (name: string): void =>
      splicers.write(writer, 2, splicers.find(scope.splicers, name));
    const each = ({ procedure }: Binding, text: string): void => {
      const own = procedure.conditions.filter((one) => !scope.conditions.includes(one));
      guarded(writer, own, () => writer.line(text));
    };
    guarded(writer.blank(), scope.conditions, () => {
      writeDoc(this.#plan, writer, declaration.doc);
      writer.line(`type${base ? `, extends(${base})` : ""} :: ${this.#name}`).indent(() => {
        const { F_capsule_data } = this.#plan.runtime;
        if (!base) writer.line(`type(${F_capsule_data}) :: ${this.#member} = ${F_capsule_data}()`);
        splice("component_part");
      });
      writer.block("contains", `end type ${this.#name}`, () => {
        for (const binding of this.#bindings.specifics) {
          const { dummies, name } = binding.procedure;
          const pass = binding.procedure.binding?.pass;
          const attribute = !pass ? ", nopass" : pass === dummies[0]?.name ? "" : `, pass(${pass})`;
          each(binding, `procedure${attribute} :: ${binding.name} => ${name}`);
        }
        for (const { name, binding, generic } of this.standards) {
          if (!binding) continue;
          writer.line(`procedure${generic ? ", private" : ""} :: ${binding} => ${name}`);
          if (generic) writer.line(`generic :: ${generic} => ${binding}`);
        }
        for (const [name, bindings] of this.#bindings.generics) {
          splicers.write(writer, 2, splicers.find(scope.splicers, `generic.${name}`), () => {
            for (const binding of bindings) each(binding, `generic :: ${name} => ${binding.name}`);
          });
        }
        splice("type_bound_procedure_part");
      });
    });
  }

  writeProcedures(writer: Writer): void {
    const { scope } = this.entry;
    const splicers = this.#plan.splicers.f;
    guarded(writer.blank(), scope.conditions, () => {
      for (const one of this.standards) {
        const dummies = one.dummies.map((name) => ({ name }));
        subprogram(writer.blank(), { ...one, dummies }, () => writer.lines(one.lines));
      }
      splicers.write(writer.blank(), 1, splicers.find(scope.splicers, "additional_functions"));
    });
  }
}

/** Two handles are equal if they refer to the same object. */
export function writeOperators(writer: Writer, types: readonly HandleType[]): void {
  if (types.length === 0) return;
  for (const operator of ["operator(==)", "operator(/=)"]) {
    writer.blank().block(`interface ${operator}`, `end interface ${operator}`, () => {
      for (const { entry, standards } of types) {
        const name = standards.find(({ generic }) => generic === operator)?.name;
        guarded(writer, entry.scope.conditions, () => writer.line(`module procedure ${name}`));
      }
    });
  }
}
