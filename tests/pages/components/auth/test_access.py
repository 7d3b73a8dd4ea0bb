import pytest

from pages.components.auth.access import decide_access

HOUR = 3600
GOOGLE = {"iss": "https://accounts.google.com"}
LISTS = {"allowed": ["@centre.example", "bare.example", "Guest@kin.example"]}


def decide(claims, section=LISTS, age=0):
    return decide_access({"iat": 1000} | claims, section, 1000 + age)


@pytest.mark.parametrize(
    ("claims", "admitted"),
    [
        ({"email": "planner@centre.example"}, True),
        ({"email": "Planner@CENTRE.example", "email_verified": True}, True),
        ({"email": "planner@bare.example"}, True),
        ({"email": "guest@kin.example"}, True),
        ({"email": "other@kin.example"}, False),
        ({"email": "guest@\N{KELVIN SIGN}in.example"}, False),
        ({"email": "planner@notcentre.example"}, False),
        ({"email": "planner@sub.centre.example"}, False),
        ({"email": "planner@centre.example.org"}, False),
        ({"email": "planner@else.example@centre.example"}, False),
        ({"email": "centre.example"}, False),
        ({"email": "planner@centre.example", "email_verified": False}, False),
        ({"email": "planner@centre.example", "email_verified": "false"}, False),
        ({"email": "planner@centre.example", "xms_edov": False}, False),
        ({"email": "planner@centre.example", "xms_edov": "0"}, False),
        ({"email": "planner@centre.example", "xms_edov": True}, True),
        ({"email": "planner@centre.example", **GOOGLE}, False),
        ({"email": "planner@centre.example", "hd": "else.example", **GOOGLE}, False),
        ({"email": "planner@centre.example", "hd": "centre.example", **GOOGLE}, True),
        ({"email": "guest@kin.example", **GOOGLE}, True),
        ({"email": "planner@centre.example", "iat": None}, False),
        ({"name": "planner@centre.example"}, False),
    ],
)
def test_only_listed_addresses_and_domains_are_allowed(claims, admitted):
    access = decide(claims)
    assert (access.role == "planner") is admitted
    assert bool(access.refusal) is not admitted


@pytest.mark.parametrize(("setting", "hours"), [({}, 12), ({"login_hours": 0.5}, 0.5)])
def test_a_login_lasts_its_hours_and_no_longer(setting, hours):
    claims = {"email": "planner@centre.example"}
    assert decide(claims, LISTS | setting, hours * HOUR - 1).seconds_left == 1
    late = decide(claims, LISTS | setting, hours * HOUR)
    assert late.expired and late.role is None


def test_a_viewers_login_may_last_longer_and_each_warns_before_it_ends():
    section = LISTS | {"viewers": ["wall@centre.example"], "viewer_login_hours": 720}
    wall, planner = {"email": "wall@centre.example"}, {"email": "ana@centre.example"}
    assert [decide(planner, section, h * HOUR).ending for h in (10, 11)] == [False, True]
    assert [decide(wall, section, h * HOUR).ending for h in (695, 696)] == [False, True]
    assert decide(planner, section, 12 * HOUR).expired and decide(wall, section, 720 * HOUR).expired


@pytest.mark.parametrize(
    ("allowed", "viewers", "role"),
    [
        ("ana@centre.example", "@centre.example", "planner"),
        ("@centre.example", "ana@centre.example", "viewer"),
        ("@centre.example", "centre.example", "viewer"),
        ("ana@centre.example", "ANA@centre.example", "viewer"),
        ("@else.example", "@centre.example", "viewer"),
    ],
)
def test_an_address_outranks_a_domain_and_a_tie_makes_a_viewer(allowed, viewers, role):
    section = {"allowed": [allowed], "viewers": [viewers]}
    assert decide({"email": "ana@centre.example"}, section).role == role
