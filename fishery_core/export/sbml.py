"""SBML Level 3 Version 2: each stock is a species with a rate rule, in one compartment of size 1.

A stock that falls very low is instead assigned from its logarithm, which has the rate rule.
"""

import math
from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from fishery_core.equations.formula import Call, Formula, Name, Number, Power, Product, Sum
from fishery_core.export.logarithms import LEAST_LOG, in_need_of_one
from fishery_core.export.names import checked_names
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.written_out import plain_rates

_SBML, _MATHML = "http://www.sbml.org/sbml/level3/version2/core", "http://www.w3.org/1998/Math/MathML"
_FUNCTIONS = {"exp": "exp", "log": "ln", "sqrt": "root"}


def sbml_document(scenario: Scenario) -> str:
    ids = checked_names([*scenario.initial, *scenario.parameters], (), first="A-Za-z_")
    deep = in_need_of_one(scenario)
    extra = checked_names(
        ["water", *(f"{mark}_{ids[name]}" for name in deep for mark in ("log", "floored"))], list(ids.values()), 80
    )
    water = extra["water"]
    logs, floored = ({name: extra[f"{mark}_{ids[name]}"] for name in deep} for mark in ("log", "floored"))
    root = Element("sbml", xmlns=_SBML, level="3", version="2")
    title = "".join(letter for letter in scenario.name or scenario.model.title if letter.isprintable())
    model = SubElement(root, "model", name=title)
    SubElement(SubElement(model, "listOfCompartments"), "compartment", id=water, size="1", constant="true")
    species = SubElement(model, "listOfSpecies")
    for name, start in scenario.initial.items():
        kind = {"hasOnlySubstanceUnits": "true", "boundaryCondition": "false", "constant": "false"}
        SubElement(species, "species", kind, id=ids[name], name=name, compartment=water, initialAmount=repr(start))
    parameters = SubElement(model, "listOfParameters")
    for name, value in scenario.parameters.items():
        SubElement(parameters, "parameter", id=ids[name], name=name, value=repr(value), constant="true")
    for name in deep:
        SubElement(
            parameters, "parameter", id=logs[name], value=repr(math.log(scenario.initial[name])), constant="false"
        )
        SubElement(parameters, "parameter", id=floored[name], constant="false")
    rules = SubElement(model, "listOfRules")

    def rule(kind: str, variable: str, content: Element) -> None:
        SubElement(SubElement(rules, kind, variable=variable), "math", xmlns=_MATHML).append(content)

    for name in deep:
        least = _applied("max", _leaf("ci", logs[name]), _leaf("cn", repr(float(LEAST_LOG))))
        rule("assignmentRule", floored[name], _applied("exp", least))
        rule("assignmentRule", ids[name], _applied("exp", _leaf("ci", logs[name])))
    for name, rate in plain_rates(scenario).items():
        content = _content(rate, ids | floored)
        rule(
            "rateRule",
            logs.get(name, ids[name]),
            _applied("divide", content, _leaf("ci", floored[name])) if name in deep else content,
        )
    indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode") + "\n"


def _content(formula: Formula, ids: Mapping[str, str]) -> Element:
    match formula:
        case Number(value):
            return _leaf("cn", repr(float(value)))
        case Name(name):
            return _leaf("ci", ids[name])
        case Call(function, (argument,)):
            return _applied(_FUNCTIONS[function], _content(argument, ids))
        case Power(parts):
            return _applied("power", *(_content(part, ids) for part in parts))
        case Sum(parts, inverse):
            terms = [_content(part, ids) for part in parts]
            return _joined(
                "plus", [_applied("minus", t) if minus else t for t, minus in zip(terms, inverse, strict=True)]
            )
        case Product(parts, inverse):
            above, below = (
                [_content(p, ids) for p, d in zip(parts, inverse, strict=True) if d == side] for side in (0, 1)
            )
            top = _joined("times", above)
            return _applied("divide", top, _joined("times", below)) if below else top
    raise AssertionError(formula)


def _leaf(kind: str, text: str) -> Element:
    leaf = Element(kind)
    leaf.text = text
    return leaf


def _applied(operator: str, *operands: Element) -> Element:
    applied = Element("apply")
    applied.extend([Element(operator), *operands])
    return applied


def _joined(operator: str, operands: list[Element]) -> Element:
    return _applied(operator, *operands) if len(operands) > 1 else operands[0]
