"""oFono's texts as the displays of doc/events.md, and the patterns of doc/sequences.md over them."""
from html.parser import HTMLParser

# A value that oFono does not hand to its agent. Whatever depends on it is None: "cannot tell".
UNTOLD = "(not told)"

COLOURS = {
    "#000000": "black", "#808080": "dark_grey", "#C11B17": "dark_red", "#FBB117": "dark_yellow",
    "#347235": "dark_green", "#307D7E": "dark_cyan", "#0000A0": "dark_blue", "#C031C7": "dark_magenta",
    "#C0C0C0": "grey", "#FFFFFF": "white", "#FF0000": "bright_red", "#FFFF00": "bright_yellow",
    "#00FF00": "bright_green", "#00FFFF": "bright_cyan", "#0000FF": "bright_blue",
    "#FF00FF": "bright_magenta",
}
STYLES = {
    ("text-align", "left"): ("alignment", "left"),
    ("text-align", "center"): ("alignment", "centre"),
    ("text-align", "right"): ("alignment", "right"),
    ("font-size", "big"): ("font_size", "large"),
    ("font-size", "small"): ("font_size", "small"),
    ("font-weight", "bold"): ("bold", True),
    ("font-style", "italic"): ("italic", True),
    ("text-decoration", "underline"): ("underlined", True),
    ("text-decoration", "line-through"): ("strikethrough", True),
    **{("color", code): ("foreground", name) for code, name in COLOURS.items()},
    **{("background-color", code): ("background", name) for code, name in COLOURS.items()},
}


class Markup(HTMLParser):
    """The text, and the style of its first character."""

    def __init__(self, markup):
        super().__init__()
        self.text, self.style = "", {}
        self.feed(markup)
        self.close()

    def handle_starttag(self, tag, attributes):
        if tag == "br":
            self.text += "\n"
        for declaration in filter(None, dict(attributes).get("style", "").split(";")):
            key, value = STYLES[tuple(part.strip() for part in declaration.split(":"))]
            if not self.text:
                self.style[key] = value

    def handle_data(self, data):
        self.text += data


def rendered(markup):
    parsed = Markup(markup)
    return {"text": parsed.text or None, "style": parsed.style or None}


def every(answers):
    answers = list(answers)
    return False if False in answers else None if None in answers else True


def opposite(answer):
    return None if answer is None else not answer


def some(answers):
    return opposite(every(map(opposite, answers)))


def operate(name, operand, value):
    if name == "$any":
        return value is not None
    if name == "$not":
        return opposite(matches(operand, value))
    if name == "$one_of":
        return some(matches(choice, value) for choice in operand)
    if name == "$range":
        return type(value) in (int, float) and operand[0] <= value <= operand[1]
    if name != "$contains":
        raise ValueError(f"unknown operator {name}")
    if isinstance(value, str):
        return isinstance(operand, str) and operand in value
    return isinstance(value, list) and some(matches(operand, item) for item in value)


def matches(pattern, value):
    """True, False, or None if that depends on something untold."""
    if value is UNTOLD:
        return None
    if isinstance(pattern, list):
        return isinstance(value, list) and len(value) == len(pattern) and every(map(matches, pattern, value))
    if not isinstance(pattern, dict):
        return pattern == value and isinstance(pattern, bool) == isinstance(value, bool)
    if any(key.startswith("$") for key in pattern):
        return operate(*next(iter(pattern.items())), value)
    if value is not None and not isinstance(value, dict):
        return False
    return every(matches(part, (value or {}).get(key)) for key, part in pattern.items())


def labelled(display, pattern):
    """Like a user, the agent sees an item's place and not its identifier. It takes the identifiers of a step
    as names for those places; whether oFono has the right ones shows in what it sends to the card."""
    items, wanted = display.get("items"), pattern.get("items")
    if not items or not isinstance(wanted, list) or len(wanted) != len(items):
        return display
    names = [item.get("id", UNTOLD) for item in wanted]
    default = display.get("default_place", -1)
    return {**display, "items": [{**item, "id": name} for item, name in zip(items, names)],
            "default_item": names[default] if default >= 0 else None}
