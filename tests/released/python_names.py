"""Prints the public names of the installed Python package as JSON, each with the arguments that it takes."""

import inspect
import json
import typing

import sslcarma


def arguments(function):
    """The arguments that may be given by position, in order; by name; and those that must be given."""
    parameters = list(inspect.signature(function).parameters.values())
    plain = [x for x in parameters if x.kind not in (x.VAR_POSITIONAL, x.VAR_KEYWORD)]
    named = [x.name for x in plain if x.kind != x.POSITIONAL_ONLY]
    for rest in (x for x in parameters if x.kind == x.VAR_KEYWORD):
        named += [name for options in typing.get_args(rest.annotation) for name in options.__annotations__]
    return {
        "positional": [x.name for x in plain if x.kind != x.KEYWORD_ONLY],
        "named": named,
        "required": [x.name for x in plain if x.default is x.empty],
    }


def names():
    found = {}
    for name in sslcarma.__all__:
        item = getattr(sslcarma, name)
        is_plain_class = inspect.isclass(item) and not issubclass(item, (dict, Warning))
        members = inspect.getmembers(item) if is_plain_class else []
        public = {f"{name}.{key}": member for key, member in members if not key.startswith("_")}
        for path, member in {name: item, **public}.items():
            found[path] = arguments(member) if inspect.isfunction(member) or inspect.ismethod(member) else None
    for name in ("Model", "Forecaster", "RealizedSeries"):
        found[name] = arguments(getattr(sslcarma, name))
    return found


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(taken)}" for name, taken in names().items())
    print("{\n" + ",\n".join(lines) + "\n}")
