"""A de-identification key that is the same on both sides."""

import csv
import hashlib
import json
from pathlib import Path
from typing import Any

ALPHABET = "23456789BCDFGHJKMNPQRSTVWXZ"


def settle_key(output: Path) -> bool:
    """Work out each entry from its name, and say whether that changed the key, as it does after random entries."""
    path = output / "deidentification" / "key.json"
    key = json.loads(path.read_text(encoding="utf-8")) if path.exists() else _expected(output.parent / "plain")
    sites = sorted(key["sites"], key=_digest)
    settled = key | {
        "patients": {name: _new_id(name) for name in sorted(key["patients"])},
        "sites": {name: f"S{number:02}" for number, name in enumerate(sites, 1)},
    }
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(settled), encoding="utf-8")
    return bool(settled != key)


def _expected(export: Path) -> dict[str, Any]:
    """The plain export's patients and sites, which mostly saves a second export."""
    rows = []
    if (patients := export / "patients.csv").exists():
        with patients.open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
    ids, sites = ({row[name]: "" for row in rows if row.get(name, "NA") != "NA"} for name in ("record_id", "site"))
    return {"format_version": 1, "patients": ids, "sites": sites}


def _new_id(name: str) -> str:
    return "P" + "".join(ALPHABET[byte % len(ALPHABET)] for byte in _digest(name)[:7])


def _digest(name: str) -> bytes:
    return hashlib.sha256(name.encode()).digest()
