"""Decide how the bytes of a text file are encoded, and say so when the evidence does not settle it."""

import codecs
import re
import unicodedata
from itertools import islice, product

_MARKS = {  # UTF-32 comes first, because its mark begins with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}

# The accented letters of each language that a code page serves. A real word keeps to one of these.
_ALPHABETS = {
    "cp1250": ["áčďéěíňóřšťúůýžäöü", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ", "äöüß", "çë"],
    "cp1252": [
        "àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúüªº", "áàâãçéêíóôõúªº", "àèéìòù", "àçèéíïòóúü", "æøåé", "åäöõüšž",
        "áðéíóúýþæö",
    ],
}  # fmt: skip
# Spellings that arise when a letter of one code page is read in the other: Kuèera, Vìra, Sřren, Muńoz, Joăo.
_MISSPELT = {
    "cp1250": r"\b[ěůę]|[^\Wbcdfmnptv]ě|ř[rlđ]|[jlnr]ř[^aeiouyáéíůýě]|ń[aeouóí]|ăo|[ŕĺ]\b|[aeiou][ŕĺ]|\bĺ|č[rv]e?s?\b",
    "cp1252": r"[èø][aeiouyáéíý]|\b[èò]\w|[aeu]ò|[ìù]\w|[aeiouy]æ|æ\b|ñ(?![aeiouáéíóú])|ê[aiou]|œ[^iu]|[^\Waeou]ï|\bï",
}
# The bytes of the letters in everyday use, in the code pages that spend two on each. Korean's are Chinese's too.
_EVERYDAY = {
    "cp949": rb"[\xa1\xa3\xb0-\xc8][\xa1-\xfe]",
    "gbk": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa1\xa4-\xc6].",
    "cp932": rb"[\x81-\x83\x88-\x98].",
}
_SCRIPTS = {
    "cp949": "Korean", "gbk": "Chinese", "cp950": "traditional Chinese", "cp932": "Japanese", "cp1251": "Cyrillic",
    "cp1253": "Greek", "cp1255": "Hebrew", "cp1256": "Arabic", "cp874": "Thai",
}  # fmt: skip
_ENOUGH_LETTERS = 10  # different ones, before their bytes say which script they are in
_UNSTATED = "The file does not say how its letters are encoded."
_WORD = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][A-Za-z\x80-\xff]{0,60}")
_FOREIGN = re.compile(r"[^\x00-\x7f]+")
_SIGNS = "\xa0–—‘’‚“”„…«»°§€·×±©®™‰•\xad´µ"  # the same in both code pages


def detect(content: bytes, stated: str | None, may_guess: bool) -> tuple[str, bytes, str | None]:
    """The encoding, the byte-order mark (or none), and a note for the user if the encoding is uncertain."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding, mark, None
    if stated:
        try:
            "".encode(str(stated))
        except LookupError:
            raise ValueError(f"There is no encoding {stated!r}. Try utf-8, utf-16, cp1250 or cp1252.") from None
        name = codecs.lookup(str(stated)).name.removesuffix("-sig")
        if name != "utf-16":  # without a mark, its byte order is still to be found
            return name, b"", None
    even, odd = content[0:2000:2], content[1:2000:2]
    if max(even.count(0), odd.count(0)) > len(even) / 5:
        return ("utf-16-le" if odd.count(0) > even.count(0) else "utf-16-be"), b"", None
    if _decodes(content, "utf-8") or _is_damaged_utf8(content):
        return "utf-8", b"", None
    encoding, note = _code_page(content, may_guess)
    return encoding, b"", note


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _is_damaged_utf8(content: bytes) -> bool:
    """Text in a code page hardly ever forms UTF-8 letters by chance."""
    text = content[:2_000_000].decode("utf-8", "replace")
    letters = re.sub("[\x00-\x7f]+", "", text)
    return 2 * letters.count("\ufffd") <= len(letters)


def _code_page(content: bytes, may_guess: bool) -> tuple[str, str | None]:
    lines = islice((line for line in content.splitlines() if not line.isascii()), 5000)
    words = sorted({word for line in lines for word in _WORD.findall(line)})
    faults = {
        page: sum(not _is_plausible(word.decode(page), page) for word in words)
        for page in _ALPHABETS
        if _decodes(content, page)
    }
    fewest = min(faults.values(), default=len(words))
    accents = sum(byte > 127 for word in words for byte in word)
    is_mostly_accents = accents > 3 * len(words) or accents == sum(map(len, words)) > 2 * len(words)
    if not faults or (fewest > len(words) / 2 and is_mostly_accents):
        return _other_script(content, may_guess)
    best, *others = sorted(faults, key=lambda page: (faults[page], page != "cp1252"))
    for other, word in product(others, words):
        if faults[other] <= 2 * fewest and word.decode(best) != word.decode(other):
            return best, (
                f"{_UNSTATED} It was read as {best}, which gives “{word.decode(best)}”. "
                f"If that should be “{word.decode(other)}”, give the encoding {other}."
            )
    return best, None


def _is_plausible(text: str, page: str) -> bool:
    if sum(letter not in _SIGNS for letter in text) > 2 and not re.search("[A-Za-z]", text):
        return False
    for word in re.split(f"[{_SIGNS}]", text):
        accented = {letter for letter in word.lower() if not letter.isascii()}
        if not any(accented <= set(alphabet) for alphabet in _ALPHABETS[page]):
            return False
        if accented and re.search(_MISSPELT[page], word.lower()):
            return False
    return True


def _other_script(content: bytes, may_guess: bool) -> tuple[str, str]:
    sample = content[: content.find(b"\n", 200_000) + 1] or content
    words = {page: _FOREIGN.findall(sample.decode(page)) for page in _SCRIPTS if _decodes(content, page)}
    fitting = [page for page in words if _are_everyday(words[page], page)]
    best, is_clear = _likeliest(sample, fitting)
    guess = f"{_UNSTATED} It was read as {best}, which is a guess."
    if is_clear and len(set("".join(_FOREIGN.findall(sample.decode(best))))) >= _ENOUGH_LETTERS:
        return best, f"{guess} If words look wrong, save it as CSV UTF-8."
    shown = fitting + [page for page in words if page in _EVERYDAY and page not in fitting] or list(words)
    readings = "; ".join(f"{page} ({_SCRIPTS[page]}) gives “{' '.join(words[page])[:12].strip()}”" for page in shown)
    how = "encoding=" if may_guess else "--encoding"
    advice = f"Name the one that reads right with {how}, or save the file as CSV UTF-8: {readings or 'none here fits'}."
    if not may_guess:
        raise ValueError(f"{_UNSTATED} {advice}")
    return best, f"{guess} {advice}"


def _likeliest(sample: bytes, fitting: list[str]) -> tuple[str, bool]:
    """The likeliest encoding, and whether it stands clear of the rest."""
    from charset_normalizer import from_bytes

    if fitting and fitting[0] in _EVERYDAY:
        return fitting[0], True
    # charset-normalizer judges by the letters of running text, so a few names can mislead it.
    match = from_bytes(sample).best()
    if match is None and not fitting:
        raise ValueError("Its letters are in no encoding that we know. Save it as CSV UTF-8, or give the encoding.")
    if match is None:
        return fitting[0], False
    if same := [page for page in fitting if sample.decode(page) == str(match)]:
        return same[0], match.coherence > 0
    is_clear = match.coherence > 0.3 and len(_FOREIGN.findall(str(match))) >= _ENOUGH_LETTERS
    return (match.encoding if is_clear or not fitting else fitting[0]), is_clear


def _are_everyday(words: list[str], page: str) -> bool:
    if page in _EVERYDAY:
        letters = [letter.encode(page, "replace") for letter in set("".join(words))]
        passed = [bool(re.fullmatch(_EVERYDAY[page], letter, re.DOTALL)) for letter in letters]
    else:
        passed = [_is_a_word(word) for text in words for word in re.split(f"[{_SIGNS}]", text) if word]
    return sum(passed) > 0.85 * len(passed)


def _is_a_word(text: str) -> bool:
    """Letters and their marks, with no capital after a small letter."""
    kinds = " ".join(map(unicodedata.category, text))
    return bool(re.fullmatch(r"(?:(?:L.|Mn) ?)+", kinds)) and "Ll Lu" not in kinds
