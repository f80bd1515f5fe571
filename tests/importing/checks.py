"""What the tests ask of an import's result."""

import pytest

from lineup_advisor.advisor import Advisor
from lineup_advisor.compiled import CompiledPlant
from lineup_models.documents.telemetry import PlantState
from lineup_models.errors import InputError
from lineup_models.reading.plant_file import plant_from_document


def advice(result, *failed):
    advisor = Advisor(CompiledPlant(plant_from_document(result.document)), budget=60)
    return advisor.advise(PlantState(failed=frozenset(failed)))


def moves(result, *failed):
    return {step.component: step.to for step in advice(result, *failed).steps}


def said(lines, *words):
    return any(all(word in line for word in words) for line in lines)


def refusal(imported, *contents, **options):
    with pytest.raises(InputError) as raised:
        imported(*contents, **options)
    [problem] = raised.value.problems
    return problem.message


def demands(result):
    elements = result.document["elements"]
    return {name: fields["demand"]["power"] for name, fields in elements.items() if "demand" in fields}


def supplies(result, name):
    """Each piece of equipment that feeds this one, with the normal position of its cable."""
    links = result.document["links"].values()
    return {link["from"]: link.get("normally", "on") for link in links if link["to"] == name}


def interlocks(result):
    return sorted((one["at_most"], *sorted(one["of"])) for one in result.document.get("interlocks", ()))


def component(result, name):
    return (result.document["elements"] | result.document.get("links", {}))[name]


def having(result, field):
    """The value of a field, for each component that states it."""
    components = result.document["elements"] | result.document.get("links", {})
    return {name: fields[field] for name, fields in components.items() if field in fields}


def about(lines, words):
    """All that the findings with these words name; empty if there is no such finding."""
    return "; ".join(line.rpartition(": ")[2] for line in lines if words in line)
