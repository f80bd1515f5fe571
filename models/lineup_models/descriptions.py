"""The docstrings of fields, as descriptions in the JSON Schema.

pydantic can collect them itself, but it then parses the source at every start, for the sake of one command.
"""

import ast
import inspect
from itertools import pairwise
from typing import Any

from pydantic import BaseModel


def describe_fields(schema: dict[str, Any], model: type[BaseModel]) -> None:
    """For a model's `json_schema_extra`."""
    owners = [each for each in model.__mro__ if issubclass(each, BaseModel) and each is not BaseModel]
    for owner in reversed(owners):
        (definition,) = ast.parse(inspect.getsource(owner)).body
        for statements in pairwise(getattr(definition, "body", ())):
            match statements:
                case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                    key = model.model_fields[name].alias or name
                    schema["properties"][key]["description"] = inspect.cleandoc(text)
