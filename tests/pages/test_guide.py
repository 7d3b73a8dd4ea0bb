from playwright.sync_api import expect

from tests.support.browser import visit

LOADED = "pictures => pictures.every(picture => picture.naturalWidth > 0)"


def test_the_menu_leads_to_the_guide_in_the_readers_language(spanish_page):
    page = spanish_page
    visit(page, "/")
    page.get_by_role("link", name="Guía").click()
    expect(page.get_by_role("heading", name="Si alguien enferma")).to_be_visible()
    expect(page.locator(".st-key-guide img")).to_have_count(4)
    page.wait_for_function(f"({LOADED})([...document.querySelectorAll('.st-key-guide img')])")
    page.get_by_role("radio", name="EN", exact=True).click()
    expect(page.get_by_role("heading", name="When someone falls ill")).to_be_visible()
