"""The audit of the paper's own LaTeX source. See docs/paper.md.

    files → tokens → macros → statements → matching → maths, tables → verdicts

The file is data: TeX is never run, and nothing in it is evaluated as code.
"""
