"""Typer's command classes, changed so that the help shows no type beside a switch."""

from __future__ import annotations

from typing import TYPE_CHECKING

from typer.core import TyperCommand, TyperGroup, TyperOption

if TYPE_CHECKING:
    # Older versions of Typer take these from Click, so they cannot be imported when the program runs.
    from typer._click import Context, Parameter


def _without_switch_types(parameters: list[Parameter]) -> list[Parameter]:
    """Recent versions of Typer print `<bool>` beside a switch that has no metavar, as if it took a value.

    Typer adds --help itself, so this cannot be set where the flags are declared.
    """
    for parameter in parameters:
        if isinstance(parameter, TyperOption) and parameter.is_flag:
            parameter.metavar = ""
    return parameters


class PlainHelpCommand(TyperCommand):
    """The class of each subcommand."""

    def get_params(self, ctx: Context) -> list[Parameter]:
        """List the command's parameters.

        Args:
            ctx: Typer's context for this run.

        Returns:
            The arguments and flags, with --help.
        """
        return _without_switch_types(super().get_params(ctx))


class PlainHelpGroup(TyperGroup):
    """The class of `stm` itself."""

    def get_params(self, ctx: Context) -> list[Parameter]:
        """List the flags that come before a subcommand.

        Args:
            ctx: Typer's context for this run.

        Returns:
            The flags, with --help.
        """
        return _without_switch_types(super().get_params(ctx))
