"""A private authority, and a broker's certificate from it, made by the `openssl` program."""

from __future__ import annotations

import ipaddress
import subprocess
from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from interlocking.errors import InputError, Problem

AUTHORITY = ("ca.crt", "ca.key")
SERVER = ("server.crt", "server.key")
_NEW_KEY = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -config openssl.cnf"
_DAYS = 3650
_SETTINGS = """\
[req]
distinguished_name = subject
[subject]
[authority]
basicConstraints = critical, CA:TRUE, pathlen:0
keyUsage = critical, keyCertSign
subjectKeyIdentifier = hash
[server]
basicConstraints = critical, CA:FALSE
keyUsage = critical, digitalSignature
extendedKeyUsage = serverAuth
authorityKeyIdentifier = keyid
subjectAltName = {names}
"""


def issue(hosts: Iterable[str], authority: Mapping[str, str]) -> dict[str, str]:
    """The four files, by name. An `authority` that is empty is made too."""
    with TemporaryDirectory() as place:
        folder = Path(place)
        names = ", ".join(dict.fromkeys(map(_name, hosts)))
        for name, text in {**authority, "openssl.cnf": _SETTINGS.format(names=names)}.items():
            (folder / name).write_text(text, "utf-8")
        if not authority:
            subject = "-subj /O=interlocking/CN=authority -extensions authority"
            _openssl(
                folder, f"req -x509 {_NEW_KEY} {subject} -days {_DAYS} -keyout ca.key -out ca.crt"
            )
        subject = "-subj /O=interlocking/CN=broker"
        _openssl(folder, f"req {_NEW_KEY} {subject} -keyout server.key -out server.csr")
        signer = f"-CA ca.crt -CAkey ca.key -CAcreateserial -days {_DAYS}"
        extensions = "-extfile openssl.cnf -extensions server"
        _openssl(folder, f"x509 -req -in server.csr {signer} {extensions} -out server.crt")
        return {name: (folder / name).read_text("utf-8") for name in (*AUTHORITY, *SERVER)}


def _name(host: str) -> str:
    try:
        return f"IP:{ipaddress.ip_address(host)}"
    except ValueError:
        return f"DNS:{host.encode('idna').decode()}"


def _openssl(folder: Path, arguments: str) -> None:
    try:
        subprocess.run(["openssl", *arguments.split()], cwd=folder, check=True, capture_output=True)
    except FileNotFoundError as error:
        mend = "Install it, or bring a certificate of your own and give --ca."
        raise InputError(Problem("the program openssl is not installed", mend)) from error
    except subprocess.CalledProcessError as error:
        said = error.stderr.decode(errors="replace").strip()[:200]
        cause = f"openssl could not make the certificate: {said}"
        mend = "If ca.crt or ca.key is damaged, delete both; every login then changes."
        raise InputError(Problem(cause, mend)) from error
