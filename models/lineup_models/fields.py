"""Field types shared by the plant file and the messages."""

from typing import Annotated, Literal, TypeAlias

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from lineup_models.descriptions import describe_fields


def _position_word(value: object) -> object:
    """YAML 1.1 and JSON writers turn on and off into booleans."""
    return {True: "on", False: "off"}[value] if isinstance(value, bool) else value


Position: TypeAlias = Annotated[Literal["on", "off"], BeforeValidator(_position_word)]
ReportedPosition: TypeAlias = Annotated[Literal["on", "off", "unknown"], BeforeValidator(_position_word)]
Probability: TypeAlias = Annotated[float, Field(ge=0, le=1)]
Positive: TypeAlias = Annotated[float, Field(gt=0)]
Amount: TypeAlias = Annotated[float, Field(ge=0)]


class Section(BaseModel):
    """A part of a user's file: an unknown key is a mistake."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
        json_schema_extra=describe_fields,
        validate_by_name=True,
        serialize_by_alias=True,
    )


class Message(BaseModel):
    """A document that Lineup writes: a reader skips the keys that a later release adds."""

    model_config = ConfigDict(frozen=True, extra="ignore", defer_build=True)
