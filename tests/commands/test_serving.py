import asyncio
import socket

import pytest

from commands.dashboard import serve, server_options
from commands.serving import StayHome, decide_login
from solver.errors import InputError

AUTH = """
[auth]
redirect_uri = "https://rosters.centre.example/oauth2callback"
cookie_secret = "0123456789abcdef0123456789abcdef"
client_id = "estadillo"
client_secret = "secret"
server_metadata_url = "https://login.centre.example/.well-known/openid-configuration"
"""
ACCESS = '[access]\nallowed = ["@centre.example"]\n'


@pytest.fixture
def secrets(tmp_path, monkeypatch):
    """The secrets file of an empty folder, which is both the current one and the user's."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pathlib.Path.home", lambda: tmp_path)
    (tmp_path / ".streamlit").mkdir()
    return tmp_path / ".streamlit" / "secrets.toml"


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "rosters.centre.example"])
def test_serving_others_needs_login_or_an_explicit_no(secrets, host):
    with pytest.raises(InputError, match="--no-login"):
        decide_login(host, no_login=False)
    assert decide_login(host, no_login=True) is None
    secrets.write_text(AUTH + ACCESS)
    assert decide_login(host, no_login=False).origin == "https://rosters.centre.example"


def test_the_refusal_comes_before_any_server(secrets, monkeypatch):
    monkeypatch.setattr("streamlit.App", lambda *_, **__: pytest.fail("a server was made"))
    with pytest.raises(InputError, match="--no-login"):
        serve("127.0.0.2")


def test_a_port_in_use_is_told_in_words(secrets):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="--port"):
        serve(port=taken.getsockname()[1])


def test_this_computer_needs_no_login_but_honours_one(secrets):
    assert decide_login("127.0.0.1", no_login=False) is None
    secrets.write_text(AUTH + ACCESS)
    assert decide_login("127.0.0.1", no_login=False).file == secrets
    assert decide_login("127.0.0.1", no_login=True) is None


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (AUTH, "Nobody could get in"),
        (AUTH + '[access]\nallowed = "@centre.example"', "Nobody could get in"),
        (AUTH + '[access]\nallowed = ["*"]', "neither an address nor a domain"),
        (AUTH + ACCESS + 'viewers = ["*"]', "neither an address nor a domain"),
        (AUTH + ACCESS + 'viewers = "wall@centre.example"', "must be a list"),
        (AUTH + ACCESS + 'viewer = ["wall@centre.example"]', "Did you mean viewers"),
        (AUTH + ACCESS + "login_hours = 0", "login_hours is 0"),
        (AUTH + ACCESS + "viewer_login_hours = 721", "viewer_login_hours is 721"),
        (AUTH + ACCESS + 'login_hours = "12"', "must be a number"),
        (AUTH.replace("/oauth2", "/?a=/oauth2") + ACCESS, "/oauth2callback"),
        (ACCESS, "lacks client_id"),
        (AUTH.replace("0123456789abcdef", "x") + ACCESS, "could be guessed"),
        (AUTH.replace("/oauth2callback", "") + ACCESS, "/oauth2callback"),
        ("[auth", "cannot be read"),
    ],
)
def test_a_half_made_login_is_refused_rather_than_left_open(secrets, text, complaint):
    secrets.write_text(text)
    with pytest.raises(InputError, match=complaint):
        decide_login("127.0.0.1", no_login=False)


def test_the_dashboard_is_served_under_the_path_of_its_redirect_address(secrets):
    secrets.write_text(AUTH.replace("/oauth2callback", "/ops/rosters/oauth2callback") + ACCESS)
    login = decide_login("127.0.0.1", no_login=False)
    assert server_options("127.0.0.1", None, login, False)["server.baseUrlPath"] == "ops/rosters"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_is_no_obstacle(secrets, encoding):
    secrets.write_text(AUTH.lstrip() + ACCESS, encoding=encoding)
    assert decide_login("127.0.0.1", no_login=False).secrets["auth"]["client_id"] == "estadillo"


def test_a_private_dashboard_answers_only_to_local_names():
    options = server_options("127.0.0.1", None, None, no_login=False)
    assert set(options["server.allowedHosts"]) == {"127.0.0.1", "localhost", "::1"}


@pytest.mark.parametrize(
    ("origin", "passes"),
    [
        ("http://127.0.0.1:8501", True),
        ("https://rosters.centre.example", True),
        ("http://127.0.0.1:9000", False),
        ("https://elsewhere.example", False),
    ],
)
def test_a_connection_from_another_site_never_reaches_streamlit(origin, passes):
    happened = []

    async def app(scope, receive, send):
        happened.append("passed")

    async def send(message):
        happened.append(message["type"])

    headers = [(b"host", b"127.0.0.1:8501"), (b"origin", origin.encode())]
    guard = StayHome(app, "https://rosters.centre.example")
    asyncio.run(guard({"type": "websocket", "headers": headers}, None, send))
    assert happened == ["passed" if passes else "websocket.close"]
