/** The routines that give the address and shape of a group's variables, by position. */
import {
  type Group,
  isArray,
  isCharacter,
  isDynamicArray,
  type Package,
  type Variable,
} from "../package/package.ts";
import FINDERS from "./finders.f90?raw";
import PLACES from "./places.f90?raw";
import { globalName } from "./spelling.ts";
import { expandTemplate, routineFor } from "./templates.ts";

/** No name of the user's starts with an underscore, so no other C name equals this one. */
export const locatorOf = (pack: Package, group: Group): string =>
  globalName(pack, "_locate", group.name);

export const writePlaces = (pack: Package): string => expandTemplate(PLACES, pack, "", []);

export function writeFinders(pack: Package, variables: readonly Variable[]): string {
  const arrays = variables.filter(isDynamicArray);
  return arrays.length > 0 ? expandTemplate(FINDERS, pack, "find", arrays) : "";
}

function finderOf(variable: Variable): string {
  if (isDynamicArray(variable)) return routineFor("find", variable);
  if (isCharacter(variable.type)) return "forbind_text";
  return isArray(variable) ? "forbind_array" : "forbind_scalar";
}

/** It sees every name of the group, so its own are reserved ones. */
export function writeLocator(pack: Package, group: Group, variables: readonly Variable[]): string {
  const name = locatorOf(pack, group);
  const cases = variables.map(
    (one, position) => `  case (${position}); call ${finderOf(one)}(forbind_found, ${one.name})`,
  );
  return [
    `subroutine ${name}(forbind_position, forbind_found) bind(C)`,
    `  use ${globalName(pack, "places")}`,
    ...(variables.some(isDynamicArray) ? [`  use ${globalName(pack, "finders")}`] : []),
    `  use ${group.name}`,
    "  implicit none",
    "  integer(forbind_index), value :: forbind_position",
    "  type(forbind_place), intent(out) :: forbind_found",
    "  select case (forbind_position)",
    ...cases,
    "  end select",
    `end subroutine ${name}`,
  ].join("\n");
}
