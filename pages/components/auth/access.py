"""What `[access]` in the secrets file grants to the claims of a login."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

LOGIN_HOURS = 12.0
# The warning comes for the last twelfth of a login, but within these bounds, in seconds.
_SHORTEST_WARNING, _LONGEST_WARNING = 15 * 60, 24 * 3600
_GOOGLE = ("https://accounts.google.com", "accounts.google.com")


@dataclass(frozen=True)
class Access:
    role: Literal["planner", "viewer"] | None = None
    refusal: str = ""  # why there is no role, for the server's log
    expired: bool = False  # signing in again may help
    seconds_left: float = math.inf
    ending: bool = False  # it is time to sign in again


def decide_access(claims: Mapping[str, object], section: Mapping[str, Any], now: float) -> Access:
    """Decide what a login may do.

    Args:
        claims: Those of the provider's ID token.
        section: `[access]`, with `allowed`, `viewers`, `login_hours` and `viewer_login_hours`.
        now: Seconds since 1970.
    """
    if doubt := _doubt_about_address(claims):
        return Access(refusal=doubt)
    address = str(claims["email"]).lower()
    domain = address.partition("@")[2]
    role = _role_of({address}, section)
    if role is None:
        role = _role_of({domain, f"@{domain}"}, section)
        if role is None:
            return Access(refusal="neither the address nor its domain is in [access]")
        # Anyone can open a personal Google account on an address, and keep it after leaving.
        if claims.get("iss") in _GOOGLE and str(claims.get("hd")).lower() != domain:
            return Access(refusal=f"Google's hd claim does not name {domain}")
    issued, hours = claims.get("iat"), section.get("login_hours", LOGIN_HOURS)
    if role == "viewer":
        hours = section.get("viewer_login_hours", hours)
    if not isinstance(issued, int | float):
        return Access(refusal="the provider sent no iat claim, so the login's age is unknown")
    left = issued + hours * 3600 - now
    if not left > 0:
        return Access(refusal=f"the login is more than {hours:g} hours old", expired=True)
    warning = min(max(hours * 3600 / 12, _SHORTEST_WARNING), _LONGEST_WARNING)
    return Access(role, seconds_left=left, ending=left <= warning)


def _doubt_about_address(claims: Mapping[str, object]) -> str:
    address = claims.get("email")
    if not isinstance(address, str):
        return "the provider sent no email claim"
    # Some providers let anyone claim an address, and say so. Others never send these flags.
    for flag in ("email_verified", "xms_edov"):
        if str(claims.get(flag, True)).lower() not in ("true", "1"):
            return f"the provider has not verified the address ({flag} is not true)"
    # Lower-casing would turn some other letters into ASCII ones.
    if not address.isascii() or address.count("@") != 1 or not all(address.split("@")):
        return "the email claim is not a plain ASCII address"
    return ""


def _role_of(names: set[str], section: Mapping[str, Any]) -> Literal["planner", "viewer"] | None:
    """The role that `[access]` gives any of `names`. Whoever is in both lists is a viewer."""

    def listed(key: str) -> bool:
        entries = section.get(key)
        return isinstance(entries, list) and any(str(e).strip().lower() in names for e in entries)

    return "viewer" if listed("viewers") else "planner" if listed("allowed") else None
