"""What the page's forms ask for, from the library's own descriptions of the fields."""

from stm.web.forms.beam import beam_form
from stm.web.forms.fields import FormField, FormSection
from stm.web.forms.member import member_form

__all__ = ["FormField", "FormSection", "forms"]


def forms() -> dict[str, list[FormSection]]:
    """The sections of the "beam" form and of the "member" form, in the order that the page shows them."""
    return {"beam": beam_form(), "member": member_form()}
