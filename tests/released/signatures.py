"""Writes Rust that compiles only while every public signature of a release holds.

Usage: python3 signatures.py CRATE.json ... > signatures.rs, with the rustdoc JSON of the release's crates.
Each function gets a caller, each struct and enum a `match`, each trait an implementer, and each
implementation a bound.
"""

import itertools
import json
import re
import sys
from collections import defaultdict
from pathlib import Path

# Rustdoc gives an item's defining path, which may be private.
PUBLIC_PATHS = {
    "AtomicBool": "std::sync::atomic::AtomicBool",
    "Date": "jiff::civil::Date",
    "DateTime": "jiff::civil::DateTime",
    "Time": "jiff::civil::Time",
    "TimeZone": "jiff::tz::TimeZone",
    "Complex64": "carma_statespace::Complex64",
    "Distribution": "rand::distr::Distribution",
    "Dual": "ls_estimation::dual::Dual",
}
CRATE_NAMES = {"core": "std", "alloc": "std", "serde_core": "serde", "rand_core": "rand"}
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "UnsafeUnpin"}
# Their READMEs say that these may change in any release.
UNSTABLE_MODULES = {"sslcarma_figures::chart", "sslcarma_figures::number"}
ELIDED = re.compile(r"&(?!')")
NUMBERS = itertools.count()


def tagged(value):
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


class Crate:
    def __init__(self, file):
        self.json = json.loads(Path(file).read_text())
        self.self_type = None

    def item(self, number):
        return self.json["index"][str(number)]

    def name(self, number):
        crate, *modules, name = self.json["paths"][str(number)]["path"]
        crate = CRATE_NAMES.get(crate, crate)
        return PUBLIC_PATHS.get(name) or "::".join([crate, *modules[: crate == "std"], name])

    def path(self, path):
        kind, args = tagged(path["args"] or "none")
        if kind == "parenthesized":
            output = f" -> {self.type(args['output'])}" if args["output"] else ""
            return f"{self.name(path['id'])}({', '.join(map(self.type, args['inputs']))}){output}"
        listed = []
        if args:
            listed = [self.argument(*tagged(x)) for x in args["args"]]
            listed += [f"{x['name']} = {self.type(x['binding']['equality']['type'])}" for x in args["constraints"]]
        return self.name(path["id"]) + angled(listed)

    def argument(self, kind, inner):
        return self.type(inner) if kind == "type" else inner["expr"] if kind == "const" else inner

    def bounds(self, bounds):
        def one(kind, bound):
            if kind == "outlives":
                return bound
            return ("?" if bound["modifier"] == "maybe" else "") + self.path(bound["trait"])

        return " + ".join(one(*tagged(bound)) for bound in bounds if "use" not in bound)

    def type(self, type_):
        kind, inner = tagged(type_)
        match kind:
            case "primitive" | "generic":
                return self.self_type if inner == "Self" else inner
            case "resolved_path":
                return self.path(inner)
            case "borrowed_ref":
                lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
                return f"&{lifetime}{'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "tuple":
                return f"({', '.join(map(self.type, inner))})"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                return f"(dyn {' + '.join(self.path(x['trait']) for x in inner['traits'])})"
        raise NotImplementedError(kind)

    def generics(self, *all_generics):
        """The lifetimes and type parameters, and their `where` clause."""
        names, clauses = [], []
        for generics in all_generics:
            for parameter in generics["params"]:
                details = parameter["kind"].get("type", {})
                if "const" in parameter["kind"]:
                    names.append(f"const {parameter['name']}: {self.type(parameter['kind']['const']['type'])}")
                elif not details.get("is_synthetic"):
                    bounds = self.bounds(details.get("bounds", []))
                    names.append(parameter["name"] + (f": {bounds}" if bounds else ""))
            predicates = (x["bound_predicate"] for x in generics["where_predicates"])
            clauses += [f"{self.type(x['type'])}: {self.bounds(x['bounds'])}" for x in predicates]
        return sorted(names, key=lambda name: name[0] != "'"), clauses

    def signature(self, function):
        """The types of the arguments, and of the result."""
        inputs, output = function["sig"]["inputs"], function["sig"]["output"]
        return [self.type(type_) for _, type_ in inputs], self.type(output) if output else "()"

    def caller(self, callee, function, *outer, parameters=()):
        names, clauses = self.generics(*outer, function["generics"])
        inputs, output = self.signature(function)
        if inputs and inputs[0].startswith("&") and function["sig"]["inputs"][0][0] == "self":
            # Outside a method, the result must say that it borrows from `self`.
            tied = ELIDED.sub("&'s ", output).replace("'_", "'s")
            if tied != output:
                names, inputs[0], output = ["'s", *names], ELIDED.sub("&'s ", inputs[0], count=1), tied
        call = f"{callee}({', '.join(f'x{k}' for k in range(len(inputs)))})"
        return "const " * function["header"]["is_const"] + fn([*names, *parameters], inputs, output, call, clauses)

    def fields(self, item):
        """The public fields of a struct or variant, as a pattern and a list of types."""
        kind, inner = tagged(tagged(item["inner"])[1]["kind"])
        numbers = inner if kind == "tuple" else (inner or {}).get("fields", [])
        is_open = "non_exhaustive" in item["attrs"] or None in numbers or (kind != "tuple" and is_stripped(inner))
        fields = [self.item(number) for number in numbers if number is not None]
        pattern = [f"{field['name']}: y{k}" for k, field in enumerate(fields)] + [".."] * is_open
        return f"{{ {', '.join(pattern)} }}", [self.type(field["inner"]["struct_field"]) for field in fields]

    def data_type(self, name, item):
        kind, inner = tagged(item["inner"])
        names, _ = self.generics(inner["generics"])
        whole = self.self_type = name + angled(x["name"] for x in inner["generics"]["params"])
        variants = [self.item(number) for number in inner.get("variants", [])]
        shapes = {f"{name}::{x['name']}": x for x in variants} if kind == "enum" else {name: item}
        arms = []
        for path, shape in shapes.items():
            pattern, types = self.fields(shape)
            values = "".join(f"y{k}," for k in range(len(types)))
            arms.append(f"{path} {pattern} => {{ let _: ({''.join(f'{x},' for x in types)}) = ({values}); }}")
        arms += ["_ => {}"] * (kind == "enum" and "non_exhaustive" in item["attrs"])
        yield fn(names, [whole], "()", f"match x0 {{ {' '.join(arms)} }}")

        traits = defaultdict(list)
        for block in (self.item(number)["inner"]["impl"] for number in inner["impls"]):
            if block["blanket_impl"] or block["is_negative"]:
                continue
            self.self_type = self.type(block["for"])
            if not block["trait"]:
                yield from self.members(block)
            elif block["trait"]["path"] not in UNSTABLE_TRAITS:
                names, clauses = self.generics(block["generics"])
                traits[self.self_type, tuple(names), tuple(clauses)].append(self.path(block["trait"]))
        for (type_, names, clauses), paths in traits.items():
            bound = f"impl {' + '.join(sorted(paths))}"
            yield fn(names, [type_], bound, "x0", clauses)

    def members(self, block):
        for member in map(self.item, block["items"]):
            kind, inner = tagged(member["inner"])
            path = f"<{self.self_type}>::{member['name']}"
            yield (self.caller if kind == "function" else self.constant)(path, inner, block["generics"])

    def constant(self, path, constant, *outer):
        return "const " + fn(self.generics(*outer)[0], [], ELIDED.sub("&'static ", self.type(constant["type"])), path)

    def trait(self, name, trait):
        self.self_type = "This"
        required = []
        for member in map(self.item, trait["items"]):
            function = member["inner"]["function"]
            yield self.caller(f"<This as {name}>::{member['name']}", function, parameters=[f"This: {name}"])
            if not function["has_body"]:
                (receiver, *inputs), output = self.signature(function)
                arguments = ", ".join([f"self: {receiver}", *(f"_: {type_}" for type_ in inputs)])
                generics = angled(self.generics(function["generics"])[0])
                required.append(f"fn {member['name']}{generics}({arguments}) -> {output} {{ unreachable!() }}")
        yield fn([], [], "()", f"struct This; impl {name} for This {{ {' '.join(required)} }}")
        if trait["is_dyn_compatible"]:
            yield fn([], [f"&dyn {name}"], "()", "")

    def checks(self, module=None, path=None):
        module = module or self.item(self.json["root"])
        for export in map(self.item, module["inner"]["module"]["items"]):
            target = export["inner"].get("use", export)
            name = f"{path or module['name']}::{target['name']}"
            yield f"use {name} as _;"
            item = self.json["index"].get(str(target["id"]))
            match tagged(item["inner"] if item else "foreign"):
                case "module", _ if name not in UNSTABLE_MODULES:
                    yield from self.checks(item, name)
                case "struct" | "enum", _:
                    yield from self.data_type(name, item)
                case "function", function:
                    yield self.caller(name, function)
                case "constant", constant:
                    yield self.constant(name, constant)
                case "trait", trait:
                    yield from self.trait(name, trait)


def is_stripped(fields):
    return bool(fields and fields["has_stripped_fields"])


def angled(names):
    listed = ", ".join(names)
    return f"<{listed}>" if listed else ""


def fn(names, inputs, output, body, clauses=()):
    arguments = ", ".join(f"x{k}: {type_}" for k, type_ in enumerate(inputs))
    where = f" where {', '.join(clauses)}" if clauses else ""
    return f"fn f{next(NUMBERS)}{angled(names)}({arguments}) -> {output}{where} {{ {body} }}"


if __name__ == "__main__":
    print("// Written by ../signatures.py. Do not edit.")
    for file in sys.argv[1:]:
        print(*Crate(file).checks(), sep="\n")
