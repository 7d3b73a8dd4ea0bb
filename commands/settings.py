"""`estadillo settings`: everything that --set can change."""

from __future__ import annotations

from commands.support.common import Json, LanguageOption, reporting
from solver.settings import Settings, describe
from solver.text import Text


def settings(as_json: Json = False, language: LanguageOption = "en") -> None:
    """List every setting that --set takes, with its default and its limits."""
    from solver.present.summary import setting_text

    with reporting(as_json, language) as out:
        listed = [
            {
                "name": name,
                "default": default,
                "label": about.label.say(language),
                "help": about.help.say(language),
                "allowed": about.expected.say(language),
            }
            for name, about, default in describe(Settings())
        ]
        out.json(listed)
        for item in listed:
            out.say(f"{item['name']}={setting_text(item['default'])}")
            out.say(f"    {item['label']}. {item['help']}")
            out.say(Text(f"    Takes {item['allowed']}.", f"    Admite {item['allowed']}."))
