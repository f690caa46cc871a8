"""Watching a loop from outside: its log, its metrics and its health."""

import json

import httpx
from prometheus_client.parser import text_string_to_metric_families


def logged(process, message):
    """Read a process's log up to a message. Every line must be JSON."""
    return next(line for line in map(json.loads, process.stderr) if message in line["message"])


def get(port, path):
    return httpx.get(f"http://127.0.0.1:{port}/{path}", trust_env=False, timeout=60)


def scrape(port):
    return {
        (sample.name, *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(get(port, "metrics").text)
        for sample in family.samples
    }


def health(port):
    response = get(port, "health")
    return response.status_code, response.json()["status"]
