"""Makes mutants of C functions mechanically. It relies on the layout that clang-format gives."""

import re
from typing import NamedTuple

# Each reads and writes in two steps. The arguments that follow the value are memory orders.
SPLIT = {
    r"(?:__)?atomic_exchange(?:_n|_explicit)?":
        "({{ __auto_type old_ = {load}; {store}({place}, {1}, 5); old_; }})",
    r"(?:__)?atomic_fetch_add(?:_explicit)?":
        "({{ __auto_type old_ = {load}; {store}({place}, old_ + ({1}), 5); old_; }})",
    r"atomic_compare_exchange_strong|__atomic_compare_exchange_n":
        "({{ __auto_type old_ = {load}; bool same_ = old_ == *({1}); "
        "if (same_) {store}({place}, {2}, 5); else *({1}) = old_; same_; }})",
    r"compare_and_swap":
        "({{ bool same_ = {load} == ({1}); if (same_) {store}({place}, {2}, 5); same_; }})",
}
LOOPS = r"while|for|list_for_each|for_each_waiter"
KEYWORDS = rf"(?:if|else|do|{LOOPS})\b"
DECLARATION = r"(?!return\b)[\w ]+ \**\w+ *(=|;|,)"


class Mutant(NamedTuple):
    what: str
    code: str


def brief(code):
    code = " ".join(code.split())
    return code if len(code) <= 60 else code[:57] + "..."


def replaced(code, begin, end, new):
    return code[:begin] + new + code[end:]


def closing(code, opening):
    depth = 0
    for at in range(opening, len(code)):
        depth += (code[at] == "(") - (code[at] == ")")
        if depth == 0:
            return at
    raise ValueError(code[opening:])


def split_at(text, separator):
    """Only outside parentheses."""
    parts, begin = [], 0
    for match in re.finditer(separator, text):
        if text.count("(", 0, match.start()) == text.count(")", 0, match.start()):
            parts.append(text[begin:match.start()])
            begin = match.end()
    return [*parts, text[begin:]]


def statements(code):
    """Those that are neither compound nor the continuation of a line."""
    return [match for match in re.finditer(rf"^( +)(?![ }}]|{KEYWORDS})([^;{{}}]*;)$", code, re.M)
            if re.search(r"([;{})]|else)\s*\Z", code[:match.start()])
            and code.count("(", 0, match.start()) == code.count(")", 0, match.start())]


def heads(code, keywords):
    """Where each `keyword (...)` begins, and its parentheses."""
    for match in re.finditer(rf"\b(?:{keywords}) \(", code):
        yield match.start(), match.end() - 1, closing(code, match.end() - 1)


def drops(code):
    """Not of the last `return`: what the function gave then would be up to the compiler."""
    for each in statements(code):
        if not re.match(DECLARATION, each[2]) and not (each[1] == "    " and each[2].startswith("return")):
            yield Mutant(f"drop `{brief(each[2])}`", replaced(code, *each.span(2), ";"))


def swaps(code):
    """A declaration seldom does anything, so it is not swapped with another."""
    found = statements(code)
    for first, second in zip(found, found[1:]):
        are_neighbours = first[1] == second[1] and not code[first.end():second.start()].strip()
        if are_neighbours and not (re.match(DECLARATION, first[2]) and re.match(DECLARATION, second[2])):
            yield Mutant(f"swap `{brief(first[2])}` with the next",
                         replaced(code, first.start(), second.end(), f"{second[0]}\n{first[0]}"))


def conditions(code):
    for _, opening, end in heads(code, "if|while"):
        is_wrapped = code.startswith("unlikely(", opening + 1) and closing(code, opening + 9) == end - 1
        yield (opening + 10, end - 1) if is_wrapped else (opening + 1, end)
    for match in re.finditer(r"^ +bool \w+ = ([^;]*(?:&&|\|\||[=<>]=| [<>] |!)[^;]*);", code, re.M):
        yield match.span(1)


def changed_conditions(code):
    for begin, end in conditions(code):
        text = code[begin:end]
        yield Mutant(f"negate `{brief(text)}`", replaced(code, begin, end, f"!({text})"))
        for operator in ("&&", "||"):
            parts = split_at(text, re.escape(operator))
            for n in range(len(parts) if len(parts) > 1 else 0):
                yield Mutant(f"leave `{brief(parts[n])}` out of its condition",
                             replaced(code, begin, end, operator.join(parts[:n] + parts[n + 1:])))
        for match in re.finditer(r" ([<>]=?) ", text):
            other = match[1][0] if "=" in match[1] else match[1] + "="
            yield Mutant(f"{other} for {match[1]} in `{brief(text)}`",
                         replaced(code, begin + match.start(1), begin + match.end(1), other))


def split_atomics(code):
    for names, template in SPLIT.items():
        for match in re.finditer(rf"\b({names})\(", code):
            end = closing(code, match.end() - 1)
            arguments = split_at(code[match.end():end], ",")
            is_c11 = match[1].startswith("atomic")
            load, store = ("atomic_load_explicit", "atomic_store_explicit") if is_c11 else (
                "__atomic_load_n", "__atomic_store_n")
            new = template.format(*arguments, place=arguments[0], load=f"{load}({arguments[0]}, 5)", store=store)
            yield Mutant(f"split `{brief(code[match.start():end + 1])}`", replaced(code, match.start(), end + 1, new))
    for match in re.finditer(r"\b(lock->\w+)\+\+", code):
        yield Mutant(f"split `{match[0]}`",
                     replaced(code, *match.span(), f"({{ unsigned old_ = {match[1]}; {match[1]} = old_ + 1; old_; }})"))


def with_local(code, declaration):
    return code.replace("\n{\n", f"\n{{ {declaration}\n", 1)


def kept_cpus(code):
    """Only where the function could be moved: it turns interrupts on or off, or switches."""
    if re.search(r"interrupts_(en|dis)able|switch_to", code):
        for field in sorted(set(re.findall(r"this_cpu->(\w+)", code))):
            yield Mutant(f"reach `{field}` through the CPU that the function began on",
                         with_local(code.replace(f"this_cpu->{field}", f"cpu_->{field}"),
                                    "struct cpu *cpu_ = this_cpu->self;"))


def short_loops(code):
    for begin, _, end in heads(code, LOOPS):
        if code[end + 1] != ";":
            yield Mutant(f"leave `{brief(code[begin:end + 1])}` after one turn",
                         with_local(replaced(code, end + 1, end + 1, " if (turns_++) break; else"), "int turns_ = 0;"))
    for match in re.finditer(r"\bcontinue;", code):
        yield Mutant("break for continue", replaced(code, *match.span(), "break;"))


def mutants_of(function):
    """Tracing is no part of a lab, so it goes first, with the comments. Namesakes get numbers."""
    code = re.sub(r" */\*.*?\*/|^ +TRACE\w*\([^;]*;\n", "", function, flags=re.S | re.M)
    seen = {}
    for operator in (drops, swaps, changed_conditions, split_atomics, kept_cpus, short_loops):
        for what, mutated in operator(code):
            seen[what] = seen.get(what, 0) + 1
            yield Mutant(what + f" ({seen[what]})" * (seen[what] > 1), mutated)
