"""A question bank as a QTI 1.2 package, the zip file that Canvas imports: `write_bank(...)`.

It holds one quiz. Each group becomes a section, from which each student gets one question.
"""

import hashlib
import io
import zipfile
from collections.abc import Sequence
from decimal import Decimal
from html import escape
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from wstui.course.worksheets.bank import Answer, BankQuestion, Group
from wstui.util.text import printable

_QTI_NAMESPACE = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
_PACKAGE_NAMESPACE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
_CANVAS_TYPES = {
    "number": "numerical_question",
    "choice": "multiple_choice_question",
    "text": "short_answer_question",
}
_RESPONSE = "response1"
_WORKED_ANSWER = "general_fb"


def write_bank(title: str, groups: Sequence[Group]) -> bytes:
    # Canvas may overwrite what it already has under an identifier, so two banks must share none.
    # The repr has the names of the classes and fields in bank.py, so a rename changes it too.
    ident = "wstui_" + hashlib.sha256(repr((title, groups)).encode()).hexdigest()[:16]
    path = f"{ident}/{ident}.xml"
    files = {"imsmanifest.xml": _manifest(ident, path), path: _quiz(ident, title, groups)}
    package = io.BytesIO()
    with zipfile.ZipFile(package, "w") as archive:
        for name, root in files.items():
            indent(root)
            xml = tostring(root, encoding="UTF-8", xml_declaration=True)
            # A ZipInfo has a fixed date, so the same questions give the same bytes.
            archive.writestr(zipfile.ZipInfo(name), xml, zipfile.ZIP_DEFLATED)
    return package.getvalue()


def _add(parent: Element, path: str, text: str | None = None, **attributes: str) -> Element:
    """Add new elements, one inside another, as in `a/b/c`. The last gets the text."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def _add_html(parent: Element, html: str) -> None:
    _add(parent, "material/mattext", html, texttype="text/html")


def _manifest(ident: str, path: str) -> Element:
    root = Element("manifest", identifier=f"{ident}_manifest", xmlns=_PACKAGE_NAMESPACE)
    metadata = _add(root, "metadata")
    _add(metadata, "schema", "IMS Content")
    _add(metadata, "schemaversion", "1.1.3")
    _add(root, "organizations")
    resource = _add(root, "resources/resource", identifier=ident, type="imsqti_xmlv1p2")
    _add(resource, "file", href=path)
    return root


def _quiz(ident: str, title: str, groups: Sequence[Group]) -> Element:
    root = Element("questestinterop", xmlns=_QTI_NAMESPACE)
    assessment = _add(root, "assessment", ident=ident, title=printable(title))
    whole = _add(assessment, "section", ident="root_section")
    for number, group in enumerate(groups, 1):
        section = _add(whole, "section", ident=f"{ident}_{number}", title=group.name)
        selection = _add(section, "selection_ordering/selection")
        _add(selection, "selection_number", "1")
        _add(selection, "selection_extension/points_per_item", str(group.marks))
        for variant, question in enumerate(group.questions, 1):
            section.append(_item(f"{ident}_{number}_{variant}", question, group.marks))
    return root


def _item(ident: str, question: BankQuestion, marks: int) -> Element:
    item = Element("item", ident=ident, title=question.name)
    answers = {f"{ident}_{number}": answer for number, answer in enumerate(question.answers, 1)}
    metadata = _add(item, "itemmetadata/qtimetadata")
    fields = {"question_type": _CANVAS_TYPES[question.kind], "points_possible": str(marks)}
    for label, entry in fields.items():
        field = _add(metadata, "qtimetadatafield")
        _add(field, "fieldlabel", label)
        _add(field, "fieldentry", entry)
    if question.kind != "choice":
        # Canvas takes every typed answer that is listed as a right one, so slips are left out.
        answers = {key: answer for key, answer in answers.items() if answer.right}
    item.append(_presentation(question, answers))
    item.append(_marking(question, answers))
    _add_html(_add_feedback(item, _WORKED_ANSWER), question.feedback_html)
    for key, answer in answers.items():
        if answer.reply:
            _add_html(_add_feedback(item, f"{key}_fb"), answer.reply)
    return item


def _add_feedback(item: Element, ident: str) -> Element:
    return _add(_add(item, "itemfeedback", ident=ident), "flow_mat")


def _presentation(question: BankQuestion, answers: dict[str, Answer]) -> Element:
    presentation = Element("presentation")
    _add_html(presentation, question.html)
    if question.kind == "choice":
        response = _add(presentation, "response_lid", ident=_RESPONSE, rcardinality="Single")
        options = _add(response, "render_choice")
        for key, answer in answers.items():
            _add_html(_add(options, "response_label", ident=key), escape(answer.text))
    else:
        response = _add(presentation, "response_str", ident=_RESPONSE, rcardinality="Single")
        box = _add(response, "render_fib")
        if question.kind == "number":
            box.set("fibtype", "Decimal")
        _add(box, "response_label", ident="answer1")
    return presentation


def _marking(question: BankQuestion, answers: dict[str, Answer]) -> Element:
    marking = Element("resprocessing")
    score = {"varname": "SCORE", "vartype": "Decimal", "minvalue": "0", "maxvalue": "100"}
    _add(marking, "outcomes/decvar", None, **score)
    _add(_when_feedback(marking, _WORKED_ANSWER), "other")
    for key, answer in answers.items():
        if answer.reply:
            _add(_when_feedback(marking, f"{key}_fb"), "varequal", key, respident=_RESPONSE)
    for key, answer in answers.items():
        if not answer.right:
            continue
        condition = _when_right(marking)
        if question.kind == "number":
            _add_range(condition, answer)
        else:
            given = key if question.kind == "choice" else answer.text
            _add(condition, "varequal", given, respident=_RESPONSE)
    return marking


def _when_feedback(marking: Element, feedback: str) -> Element:
    """Add a rule that shows some feedback, and return its empty condition."""
    rule = SubElement(marking, "respcondition", {"continue": "Yes"})
    condition = _add(rule, "conditionvar")
    _add(rule, "displayfeedback", feedbacktype="Response", linkrefid=feedback)
    return condition


def _when_right(marking: Element) -> Element:
    """Add a rule that gives full marks, and return its empty condition."""
    rule = SubElement(marking, "respcondition", {"continue": "No"})
    condition = _add(rule, "conditionvar")
    _add(rule, "setvar", "100", action="Set", varname="SCORE")
    return condition


def _add_range(condition: Element, answer: Answer) -> None:
    value = Decimal(answer.text)
    either = _add(condition, "or")
    _add(either, "varequal", answer.text, respident=_RESPONSE)
    both = _add(either, "and")
    _add(both, "vargte", f"{value - answer.tolerance:f}", respident=_RESPONSE)
    _add(both, "varlte", f"{value + answer.tolerance:f}", respident=_RESPONSE)
