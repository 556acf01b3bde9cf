"""A short way to state many answers and the status that each must get."""

import json


def assert_judged(kind, **answers):
    """Each keyword is a status and holds answers: a list, or one text with ¦ between them."""
    assert kind.judge(kind.right_answer).status == "correct"
    for status, listed in answers.items():
        for answer in listed.split("¦") if isinstance(listed, str) else listed:
            # The grader sees an answer only after it has been through a file.
            stored = json.loads(json.dumps(kind.to_data(answer), allow_nan=False))
            verdict = kind.judge_data(stored)
            assert verdict.status == status, (answer, verdict)
            assert verdict.reading or status == "unreadable", answer
            assert verdict.message or status == "correct", answer
