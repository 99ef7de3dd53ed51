"""The address of a query's form in REDCap."""

import re
from typing import Any
from urllib.parse import urlencode, urlsplit


def form_link(study: dict[str, Any], query: dict[str, Any]) -> str | None:
    if not (study["server_url"] and study["project_id"] and query["record_id"]):
        return None
    server = urlsplit(study["server_url"])
    if server.scheme not in ("http", "https"):
        return None
    # The address may be the API's, or one copied from a browser.
    root, version = re.split(r"/api(?:/|$)|/redcap_v[\d.]+|/index\.php|/?$", server.path)[0], study["server_version"]
    version = version or next(iter(re.findall(r"/redcap_v([\d.]+)", server.path)), None)
    if not version:
        # REDCap serves its forms only under the folder of its version.
        return None
    base = f"{server.scheme}://{server.netloc.rpartition('@')[2]}{root}/redcap_v{version}"
    place = {"pid": study["project_id"], "id": query["record_id"]}
    if not query["form"] or (query["event"] and not query["event_id"]):
        # Without the event's id, REDCap would open the form in the first event, where the value is another.
        return f"{base}/DataEntry/record_home.php?{urlencode(place | {'arm': query['arm'] or 1})}"
    place |= {"page": query["form"], "event_id": query["event_id"], "instance": query["instance"]}
    return f"{base}/DataEntry/index.php?{urlencode({key: value for key, value in place.items() if value})}"
