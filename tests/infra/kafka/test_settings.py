import pytest

from domain.core.errors import Malformed
from infra.kafka.settings import read_settings

SASL = {"SECURITY_PROTOCOL": "sasl_plaintext", "USERNAME": "me", "PASSWORD": "hunter2"}


def read(brokers="127.0.0.1:9", prefix="backstop", **given):
    return read_settings(brokers, prefix, {f"BACKSTOP_KAFKA_{k}": v for k, v in given.items()})


def test_settings_name_the_topics_and_do_not_show_the_password():
    settings = read("127.0.0.1:1, [::1]:2,localhost:3", "drill.", **SASL)
    assert settings.brokers == ("127.0.0.1:1", "[::1]:2", "localhost:3")
    assert settings.named("events") == "drill.events"
    assert settings.security["sasl_plain_password"] == "hunter2"
    assert "hunter2" not in f"{settings} {settings!r}"


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"brokers": "localhost"}, "not HOST:PORT"),
        ({"brokers": "localhost:70000"}, "not HOST:PORT"),
        ({"brokers": "me:hunter2@localhost:9"}, "HOST:PORT"),
        ({"prefix": "my topics"}, "--topic-prefix"),
        ({"SECURITY_PROTOCOL": "SASL-SSL"}, "did you mean SASL_SSL"),
        ({"PASSWORD": "hunter2"}, "PASSWORD is set, but .* does not use SASL"),
        (SASL | {"CA_FILE": "ca.pem"}, "CA_FILE is set, but .* does not use SSL"),
        (SASL | {"USERNAME": ""}, "SASL needs"),
        (SASL | {"SASL_MECHANISM": "GSSAPI"}, "SASL_MECHANISM"),
        (SASL | {"PASSWORD_FILE": "absent"}, "PASSWORD_FILE: absent: No such file"),
        ({"SECURITY_PROTOCOL": "SSL", "CA_FILE": "absent"}, "CA_FILE: cannot use absent"),
        ({"SECURITY_PROTOCOL": "SSL", "CERT_FILE": __file__}, "CERT_FILE: cannot use"),
        ({"SECURITY_PROTOCOL": "SSL", "KEY_FILE": "key.pem"}, "needs BACKSTOP_KAFKA_CERT_FILE"),
    ],
)
def test_a_bad_setting_is_named(given, message):
    with pytest.raises(Malformed, match=message) as raised:
        read(**given)
    assert "hunter2" not in str(raised.value)


def test_there_is_no_default_broker(cli, monkeypatch):
    monkeypatch.delenv("BACKSTOP_KAFKA", raising=False)
    printed = cli("intake")
    assert printed.status == 2
    assert "--kafka" in printed.err
