r"""The part of TeX that decides what a formula says: macros, conditionals and `\input`.

Programming beyond that is not followed. It is noted as a doubt, since it could alter a formula.
"""

from collections import ChainMap
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from certify.rigor.errors import InputError
from proofs_checks.source.files import Folder
from proofs_checks.source.tokens import Stream, Token, commands, tokenize

MAX_DEPTH = 60
"""Of macros within macros, and of brackets within brackets. The paper stays below 10."""

MAX_EXPANSION = 100_000
"""Tokens that macros may produce in all. The paper's produce about 6,000."""

_END_OF_FILE = r"\end of file"
_OTHER_CONDITIONALS = commands(
    "if ifx ifnum ifdim ifodd ifcase ifcat ifmmode ifhmode ifvmode ifinner ifdefined ifcsname ifpdf"
)
_PROGRAMMING = _OTHER_CONDITIONALS | commands(
    """catcode mathcode mathchardef csname expandafter futurelet scantokens directlua
    edef xdef csdef cslet csgdef appto preto patchcmd ifthenelse iftoggle ifbool includeonly
    everymath everydisplay AtBeginDocument AtBeginEnvironment AddToHook ExplSyntaxOn
    NewDocumentCommand RenewDocumentCommand DeclareDocumentCommand ProvideDocumentCommand
    NewDocumentEnvironment RenewDocumentEnvironment NewEnviron RenewEnviron NewCommandCopy
    RenewCommandCopy DeclareCommandCopy DeclareMathSymbol DeclareMathDelimiter newrobustcmd
    renewrobustcmd DeclarePairedDelimiterX excludecomment import subimport subfile
    InputIfFileExists IfFileExists"""
)


def _closer(opener: str) -> str:
    return "}" if opener in ("{", r"\bgroup") else opener.replace(r"\begin", r"\end", 1)


@dataclass(frozen=True)
class _Macro:
    body: Sequence[str]
    parameters: int = 0
    default: Sequence[Token] | None = None
    """For an optional first parameter."""
    sized: bool = False
    """Whether a star or an option may follow, which only sizes its brackets."""
    primitive: bool = False
    r"""From `\let`: the body is a command as it was built in, whatever has its name now."""


class Expansion:
    r"""A manuscript's tokens up to `\end{document}`, with its own macros expanded.

    `\begin{name}` and `\end{name}` each become one token.
    """

    def __init__(self, folder: Folder) -> None:
        self.tokens: list[Token] = []
        self.doubts: list[Token] = []
        """Commands that were not followed."""
        self.theorems: set[str] = set()
        r"""The environments that `\newtheorem` declares."""
        self._folder = folder
        self._macros: ChainMap[str, _Macro] = ChainMap()
        self._switches = {r"\iftrue": True, r"\iffalse": False}
        self._conditions: list[bool] = []
        r"""For each open conditional, whether to skip what follows its `\else`."""
        self._openers: list[Token] = []
        self._produced = 0
        name, text = folder.read_main()
        if r"\begin" not in text and r"\input" not in text:
            raise InputError(f"{name} is not a LaTeX document")
        self._open_files = [name]
        self._stream = Stream(tokenize(text, name))
        self._run()
        if self._openers:
            raise self._openers[-1].refusal(f"this {self._openers[-1][:40]} is never closed")

    def _run(self) -> None:
        handlers: dict[str, Callable[[Token], None]] = {
            **dict.fromkeys(("{", r"\begingroup", r"\bgroup"), self._open),
            **dict.fromkeys(("}", r"\endgroup", r"\egroup"), self._close),
            **dict.fromkeys((r"\newcommand", r"\renewcommand"), self._newcommand),
            **dict.fromkeys((r"\providecommand", r"\DeclareRobustCommand"), self._newcommand),
            **dict.fromkeys((r"\newenvironment", r"\renewenvironment"), self._newenvironment),
            **dict.fromkeys((r"\def", r"\gdef"), self._def),
            **dict.fromkeys((r"\input", r"\include"), self._input),
            **dict.fromkeys((r"\usepackage", r"\RequirePackage"), self._package),
            **dict.fromkeys((r"\begin", r"\end"), self._environment),
            **dict.fromkeys((r"\else", r"\fi"), self._end_branch),
            **dict.fromkeys(_PROGRAMMING, self._doubt),
            r"\global": self._global,
            r"\let": self._let,
            r"\DeclareMathOperator": self._operator,
            r"\DeclarePairedDelimiter": self._delimiters,
            r"\newtheorem": self._newtheorem,
            r"\newif": self._newif,
            r"\endinput": self._endinput,
            _END_OF_FILE: lambda token: self._open_files.remove(token.file),
        }
        for token in self._stream:
            if (token[0] == "\\" or token == "~") and (macro := self._macros.get(token)):
                if not macro.primitive:
                    self._expand(token, macro)
                    continue
                token = token.spelled(macro.body[0])
            if token in self._switches:
                self._branch(token, self._switches[token])
            elif token == r"\if" and self._stream.skip("0"):
                self._branch(token, self._stream.skip("0"))
            elif handler := handlers.get(token):
                handler(token)
            else:
                self.tokens.append(token)

    def _expand(self, call: Token, macro: _Macro) -> None:
        arguments: list[Sequence[Token]] = []
        if macro.sized and not self._stream.skip("*"):
            self._stream.option(call)
        if macro.default is not None:
            given = self._stream.option(call)
            arguments.append(macro.default if given is None else given)
        while len(arguments) < macro.parameters:
            arguments.append(self._stream.argument(call))
        if call.depth >= MAX_DEPTH:
            raise call.refusal(f"the macro {call[:40]} calls itself, or is nested too deeply")
        numbered = {str(number): given for number, given in enumerate(arguments, 1)}
        result: list[Token] = []
        body = iter(macro.body)
        for text in body:
            if text == "#" and (text := next(body, "#")) in numbered:
                result += numbered[text]
            else:
                result.append(Token(text, call.file, call.line, call.depth + 1))
            if self._produced + len(result) > MAX_EXPANSION:
                raise call.refusal(
                    f"the macro {call[:40]} calls itself, or grows past {MAX_EXPANSION:,} tokens"
                )
        self._produced += max(1, len(result))
        self._stream.push(result)

    # Groups. A definition lasts until the group around it ends.

    def _open(self, token: Token) -> None:
        if len(self._openers) >= MAX_DEPTH:
            raise token.refusal(f"groups are nested more than {MAX_DEPTH} deep")
        self._macros = self._macros.new_child()
        self._openers.append(token)
        self.tokens.append(token)

    def _close(self, token: Token) -> None:
        if not self._openers or (token == "}" and self._openers[-1] == r"\begin{document}"):
            raise token.refusal(f"this {token[:40]} closes nothing")
        opener = self._openers.pop()
        if _closer(opener) != token.replace(r"\egroup", "}"):
            raise opener.refusal(
                f"this {opener[:40]} is never closed: {token[:40]} comes at line {token.line}"
            )
        self._macros = self._macros.parents
        self.tokens.append(token)

    def _environment(self, command: Token) -> None:
        token = command.spelled(f"{command}{{{self._stream.name(command)}}}")
        if token == r"\end{document}":
            self._stream.clear()
        if macro := self._macros.get(token):
            if command == r"\begin":
                self._open(token.spelled(r"\begingroup"))
            else:
                self._stream.push([token.spelled(r"\endgroup")])
            self._expand(token, macro)
        elif command == r"\begin":
            self._open(token)
        else:
            self._close(token)

    # Definitions.

    def _signature(self, command: Token) -> _Macro:
        count = "".join(self._stream.option(command) or "0")
        if count not in tuple("0123456789"):
            raise command.refusal(f"{command} needs a number of parameters from 0 to 9")
        default = self._stream.option(command)
        return _Macro(self._stream.argument(command), int(count), default)

    def _defined_name(self, command: Token) -> str:
        self._stream.skip("*")
        name = self._stream.name(command)
        # After \makeatletter, a name such as \@foo is several of our tokens.
        while self._stream.peek() == "@" or ("@" in name and self._stream.peek().isalpha()):
            name += self._stream.take(command)
        return name

    def _newcommand(self, command: Token) -> None:
        name, macro = self._defined_name(command), self._signature(command)
        if command != r"\providecommand" or name not in self._macros:
            self._macros[name] = macro

    def _newenvironment(self, command: Token) -> None:
        name = self._defined_name(command)
        self._macros[rf"\begin{{{name}}}"] = self._signature(command)
        self._macros[rf"\end{{{name}}}"] = _Macro(self._stream.argument(command))

    def _def(self, command: Token) -> None:
        name = self._defined_name(command)
        pattern, brace = self._stream.until(command, "{")
        body = self._stream.until(brace, "}")[0]
        count = len(pattern) // 2
        if "".join(pattern) != "".join(f"#{number + 1}" for number in range(count)):
            self.doubts.append(command)
            return
        for scope in self._macros.maps if command == r"\gdef" else [self._macros]:
            scope[name] = _Macro(body, count)

    def _global(self, command: Token) -> None:
        self._stream.skip(r"\long")
        if self._stream.skip(r"\def"):
            self._def(command.spelled(r"\gdef"))
        else:
            self.doubts.append(command)

    def _let(self, command: Token) -> None:
        name = self._defined_name(command)
        self._stream.skip("=")
        meaning = self._stream.take(command)
        self._macros[name] = self._macros.get(meaning) or _Macro([meaning], primitive=True)

    def _operator(self, command: Token) -> None:
        name = self._defined_name(command)
        self._macros[name] = _Macro([r"\operatorname", "{", *self._stream.argument(command), "}"])

    def _delimiters(self, command: Token) -> None:
        name = self._defined_name(command)
        left, right = self._stream.argument(command), self._stream.argument(command)
        self._macros[name] = _Macro([*left, "#", "1", *right], 1, sized=True)

    def _newtheorem(self, command: Token) -> None:
        self.theorems.add(self._defined_name(command))

    def _doubt(self, command: Token) -> None:
        self.doubts.append(command)
        if command in _OTHER_CONDITIONALS:
            self._conditions.append(False)

    # Conditionals.

    def _newif(self, command: Token) -> None:
        switch = self._defined_name(command)
        for value in ("true", "false"):
            self._macros[f"\\{switch[3:]}{value}"] = _Macro([r"\let", switch, rf"\if{value}"])
        self._macros[switch] = _Macro([r"\iffalse"], primitive=True)

    def _is_conditional(self, token: str) -> bool:
        if (macro := self._macros.get(token)) and macro.primitive:
            token = macro.body[0]
        return token in self._switches or token in _OTHER_CONDITIONALS

    def _branch(self, command: Token, holds: bool) -> None:
        if holds or self._skip_to(command, r"\else", r"\fi") == r"\else":
            self._conditions.append(holds)

    def _end_branch(self, command: Token) -> None:
        if not self._conditions:
            # It belongs to a conditional of some package, whose branches were both read.
            self.doubts.append(command)
        elif command == r"\fi":
            self._conditions.pop()
        elif self._conditions[-1]:
            self._skip_to(command, r"\fi")
            self._conditions.pop()

    def _skip_to(self, command: Token, *ends: str) -> str:
        depth = 0
        for token in self._stream:
            if depth == 0 and token in ends:
                return token
            depth += self._is_conditional(token) - (token == r"\fi")
        raise command.refusal(rf"this {command} has no \fi")

    # Other files.

    def _input(self, command: Token) -> None:
        name = self._stream.name(command).strip('"')
        if not (self._enter(command, f"{name}.tex") or self._enter(command, name)):
            raise command.refusal(f"{command} needs {name[:100]!r}, which is not in the folder")

    def _package(self, command: Token) -> None:
        """A package in the folder is the author's, and may hold the macros."""
        self._stream.option(command)
        for name in reversed(self._stream.name(command).split(",")):
            self._enter(command, f"{name}.sty")

    def _enter(self, command: Token, name: str) -> bool:
        try:
            found = self._folder.read(name)
        except InputError as error:
            raise command.refusal(str(error)) from None
        if found is None:
            return False
        name, text = found
        if name in self._open_files:
            raise command.refusal(f"{name} reads itself")
        self._open_files.append(name)
        self._stream.push([*tokenize(text, name), Token(_END_OF_FILE, name)])
        return True

    def _endinput(self, command: Token) -> None:
        for token in self._stream:
            if token == _END_OF_FILE:
                self._stream.push([token])
                break
