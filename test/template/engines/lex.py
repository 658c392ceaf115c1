"""Parts each template into its markup and its code, with Django's lexer."""

import json
import sys

from django.template.base import Lexer, TokenType


def parts(source):
    html, code, in_comment = "", [], False
    for token in Lexer(source).tokenize():
        if token.token_type == TokenType.TEXT and not in_comment:
            html += token.contents
            continue
        code.append(token.contents)
        if token.token_type == TokenType.BLOCK and token.contents.split()[0] in ("comment", "endcomment"):
            in_comment = token.contents != "endcomment"
    return {"html": html, "code": code}


json.dump([parts(source) for source in json.load(sys.stdin)], sys.stdout)
