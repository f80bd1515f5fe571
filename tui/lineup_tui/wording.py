"""The order, the outlook and a component in sentences, for the panels, the printed sheet and the demo."""

from collections.abc import Iterable, Iterator

from lineup_models.advice import Step
from lineup_models.outlook import Repair, Threat
from lineup_models.text import listed
from lineup_tui.checklist import Entry
from lineup_tui.lines import Paragraph, Span, Tone, pad, say
from lineup_tui.looks import NORMAL, STOPPED, state_of
from lineup_tui.picture import Picture


def _names(picture: Picture, names: Iterable[str], most: int = 4) -> str:
    return listed(map(picture.name_of, names), most)


def counted(number: int, thing: str) -> str:
    return f"{number} {thing}{'' if number == 1 else 's'}"


def verdict(picture: Picture) -> Paragraph:
    """What the advice comes to, in one sentence."""
    advice, left = picture.advice, len(picture.pending)
    if picture.mode == "stale":
        return say("The last advice received. Do not act on it.", "bad")
    if picture.mode == "updating":
        return say("WAIT. The plant has changed; new advice is on its way.", "warning")
    if advice.status == "no_configuration":
        return say(f"No priority can be met.{' These steps make the plant safe.' if left else ''}", "bad")
    if not left:
        if advice.lost:
            more = "No switching can win back more." if advice.proven_best else "No better plan was found."
            return say(f"{'Order complete' if picture.entries else 'Hold'}. {more}", "strong")
        if picture.entries:
            return say("Order complete. Every priority is met.", "strong")
        return say("Hold. Every priority is met; there is nothing to switch.")
    total = len(advice.met) + len(advice.lost)
    result = f"{len(advice.met)} of {total} priorities are met" if advice.lost else "every priority is met"
    return say(f"{counted(left, 'step')} to go, then {result}.", "strong")


def step_warnings(picture: Picture, step: Step) -> Iterator[str]:
    if step.interrupts:
        yield f"Interrupts {_names(picture, step.interrupts, 6)} until a later step."
    if step.sheds:
        yield f"Stops {_names(picture, step.sheds, 6)}."
    if step.temporary:
        yield "Temporary: a later step undoes it."
    if picture.component(step.component).health == "unknown":
        yield "Its state is unknown: check it on the spot."


def step_paragraphs(picture: Picture, entry: Entry) -> list[Paragraph]:
    number = pad(str(entry.number), len(str(picture.entries[-1].number)), right=True)
    if entry.done:
        return [say(entry.step.text, "quiet", f"[✓] {number} ")]
    tone: Tone = "next" if entry is picture.next_step else "strong" if picture.trusted else "quiet"
    lead = f"{' ▶ ' if tone == 'next' else '[ ]'} {number} "
    margin = " " * len(lead)
    return [
        Paragraph((Span(entry.step.text, tone),), (Span(lead, "plain" if tone == "strong" else tone),)),
        say(entry.step.reason, "plain" if tone == "next" else "quiet", margin),
        *(say(text, "warning", f"{margin}▲ ") for text in step_warnings(picture, entry.step)),
    ]


def cautions(picture: Picture) -> Iterator[Paragraph]:
    """What to know before the first step."""
    advice = picture.advice
    if picture.replaced and picture.pending:
        yield say("The order has changed. Read it again from step 1.", "caution", "▲ ")
    for warning in advice.warnings:
        yield say(warning, "warning", "▲ ")
    unsaid = [name for name in advice.relies_on_unknown if not any(name in text for text in advice.warnings)]
    if unsaid:
        yield say(f"Relies on {listed(unsaid, 6)}, whose state is unknown.", "warning", "▲ ")


def footnotes(picture: Picture) -> Iterator[Paragraph]:
    advice = picture.advice
    if not advice.proven_best:
        yield say("This advice is safe, but a better one was not ruled out in time.", "quiet")
    if advice.assumed:
        yield say(f"Never reported, so taken as healthy and normal: {listed(advice.assumed)}.", "quiet")


def losses(picture: Picture) -> Iterator[Paragraph]:
    """What stays lost after the order, with one paragraph for each cause."""
    by_cause: dict[str, list[str]] = {}
    for name in picture.advice.lost:
        loss = picture.advice.why_lost.get(name)
        by_cause.setdefault(loss.text if loss else "", []).append(name)
    for cause, names in by_cause.items():
        body = Span(f"{_names(picture, names, 6)} lost{': ' if cause else ''}", "bad"), Span(cause)
        yield Paragraph(body, (Span("✕ ", "bad"),))


def repair_paragraph(picture: Picture, repair: Repair, lead: str = "") -> Paragraph:
    text = f" wins back {_names(picture, repair.regains)}"
    if repair.gives_up:
        text += f", in place of {_names(picture, repair.gives_up)}"
    action = f"{'Unlocking' if repair.unlock else 'Repairing'} {picture.plant.title(repair.component)}"
    return Paragraph((Span(action, "strong"), Span(f"{text}.")), (Span(lead),))


def _cost(picture: Picture, threat: Threat) -> str:
    parts = ["overloads the plant, and no switching clears it"] if threat.stays_overloaded else []
    if threat.lasting:
        parts.append(f"loses {_names(picture, threat.lasting, 3)}")
    if threat.recoverable:
        parts.append(f"drops {_names(picture, threat.recoverable, 3)} until switched")
    return "; ".join(parts) or "overloads the plant until switched"


def outlook_paragraphs(picture: Picture, most: int | None = None) -> Iterator[Paragraph]:
    """Repairs, further failures and risk, with at most `most` of each."""
    outlook = picture.outlook
    if not outlook:
        yield say(
            "No outlook for a supposed state."
            if picture.mode == "what_if"
            else "No outlook for this advice yet.",
            "quiet",
        )
        return
    if not outlook.complete:
        yield say("Still examining; more may follow.", "quiet")
    if outlook.repairs:
        yield say("Most valuable repairs", "strong")
        yield from (repair_paragraph(picture, repair, "  ") for repair in outlook.repairs[:most])
    if outlook.risks:
        hours = "".join(pad(f"{hours:g} h", 8, right=True) for hours in outlook.risks[0].hours[:4])
        yield say(f"{pad('Chance of losing in', 20)}{hours}", "strong")
        for risk in outlook.risks[:most]:
            chances = "".join(pad(_chance(chance), 8, right=True) for chance in risk.probability[:4])
            yield say(chances, lead=f"  {pad(picture.name_of(risk.goal), 18)}")
    yield say(f"Next failures that would hurt{', after the order' if picture.pending else ''}", "strong")
    for threat in outlook.threats[:most]:
        tone: Tone = "warning" if threat.newly_lost else "plain"
        body = Span(picture.plant.title(threat.component), tone), Span(f" {_cost(picture, threat)}", "quiet")
        yield Paragraph(body, (Span("▲ " if threat.newly_lost else "  ", tone),))
    if most and len(outlook.threats) > most:
        yield say(f"and {len(outlook.threats) - most} more on page 4", "quiet", "  ")
    if outlook.complete and not outlook.threats:
        yield say("None would cost a priority.", "quiet", "  ")
    yield from (say(reason, "quiet") for reason in outlook.missing[:most])


def _chance(probability: float) -> str:
    if 0 < probability < 1e-5:
        return "<0.001%"
    return f"{probability:.0%}" if probability >= 0.1 else f"{100 * probability:.2g}%"


def wear_paragraphs(picture: Picture) -> Iterator[Paragraph]:
    """A warning names the neighbours, so they get no paragraph of their own."""
    for name in picture.plant.components:
        seen = picture.component(name)
        if (warning := seen.wear_warning) and not seen.wear_nearby:
            body = Span(f"Wear: {picture.plant.title(name)} ", "warning"), Span(warning)
            yield Paragraph(body, (Span("▲ ", "warning"),))


def summary(picture: Picture, name: str) -> tuple[Span, ...]:
    """A component in one line."""
    plant, seen = picture.plant, picture.component(name)
    link = plant.links.get(name)
    state = state_of(picture, name)
    facts = [Span(state.word, state.tone if state.gravity < NORMAL else "plain")]
    if state is STOPPED and (lacks := picture.lacks(name)):
        facts.append(Span(f"no {listed(lacks)}"))
    if seen.position:
        facts.append(Span(position_words(picture, name)))
    if link:
        facts.append(Span(f"{link.start} {'↔' if link.two_way else '→'} {link.end}"))
    if seen.locked:
        facts.append(Span("tagged out" if seen.tag else "locked", "warning"))
    if seen.loading:
        facts.append(Span(f"load {seen.loading:.0%}", "bad" if seen.loading > 1 else "plain"))
    if seen.wear_warning:
        facts.append(Span("wear warning", "warning"))
    return Span(plant.title(name), "strong"), *(
        span for fact in facts for span in (Span(" · ", "quiet"), fact)
    )


def position_words(picture: Picture, name: str) -> str:
    """On is a closed breaker but an open valve, so both words are given."""
    on = picture.component(name).position == "on"
    match picture.plant.components[name].switch:
        case "breaker":
            return "breaker closed (on)" if on else "breaker open (off)"
        case "valve":
            return "valve open (on)" if on else "valve shut (off)"
    return "starter on" if on else "starter off"


def details(picture: Picture, name: str) -> Iterator[Paragraph]:
    """All that is known of a component."""
    plant, seen, network = picture.plant, picture.component(name), picture.network
    component = plant.components[name]

    def fact(label: str, text: str, tone: Tone = "plain") -> Paragraph:
        return Paragraph((Span(text, tone),), (Span(pad(label, 10), "quiet"),))

    yield Paragraph(summary(picture, name))
    if entry := picture.step_on(name):
        yield fact(f"Step {entry.number}", f"{entry.step.text}: {entry.step.reason}", "advice")
    if seen.tag:
        yield fact("Tag", seen.tag, "warning")
    if seen.wear_warning:
        yield fact("Warning", seen.wear_warning, "warning")
    if seen.chattering:
        yield fact("Signal", "chatters", "warning")
    if seen.assumed:
        yield fact("Signal", "never reported: its state is assumed")
    use = [
        f"{seen.hours:,.1f} running hours" if seen.hours is not None else "",
        counted(seen.switchings, "switching") if seen.switchings is not None else "",
        f"parameter {seen.parameter:g}" if seen.parameter is not None else "",
    ]
    if any(use):
        yield fact("Wear", ", ".join(filter(None, use)))
    data = [f"normally {component.normally}"] if component.switch else []
    if component.capacity is not None:
        data.append(f"capacity {component.capacity:g}")
    if element := plant.elements.get(name):
        data += [f"draws {amount:g} {resource}" for resource, amount in element.demand.items()]
    data += [f"zone {zone}" for zone, members in plant.zones.items() if name in members]
    if data:
        yield fact("Data", ", ".join(data))
    for threat in picture.outlook.threats if picture.outlook else ():
        if threat.component == name:
            yield fact("If failed", _cost(picture, threat))
    if element:
        for label, arcs_of in (("Takes", network.inputs[name]), ("Sends", network.outputs[name])):
            for resource, arcs in arcs_of.items():
                ways = (
                    f"{f'from {arc.sender}' if label == 'Takes' else f'to {arc.receiver}'} by {arc.link}"
                    + (" (off)" if picture.component(arc.link).position == "off" else "")
                    for arc in arcs
                )
                yield fact(label, f"{resource} {', '.join(ways)}")
