"""Adds the database to the packages of the module `root`, which `description` lists."""

import json
import types


def refuse_new_names(module, name, value):
    """A misspelt or hidden name must not become an attribute that Fortran never sees."""
    if name[:1] != "_" and name not in vars(type(module)) and name not in vars(module):
        raise AttributeError(f"{module.__name__} has no variable {name!r}")
    types.ModuleType.__setattr__(module, name, value)


natives = dict(vars(root))
packages = []
described = json.loads(description)
for facts in described:
    module = root if len(described) == 1 else getattr(root, facts["attribute"], None)
    if module is None:
        continue
    if type(module) is types.ModuleType:
        module.__class__ = type("module", (types.ModuleType,), {})
    package = Scope(facts, type(module))
    package.module = module
    packages.append(package)
    for type_facts in facts["types"]:
        holder = getattr(module, type_facts["attribute"])
        scope = Scope(type_facts, holder, package)
        separate_copies(holder, natives[type_facts["fit"]], "copy" not in scope.by_key)
        for name, method in queries(scope).items():
            if not hasattr(holder, name):
                setattr(holder, name, method)
    added = {**queries(package), **commands(package)}
    members = {name: types.MethodType(function, module) for name, function in added.items()}
    # As with Forthon, `from pkg import *` gives the package as well as its routines.
    members[facts["attribute"]] = module
    for name, member in members.items():
        if name not in package.entries:
            vars(module).setdefault(name, member)
    type(module).__setattr__ = refuse_new_names
