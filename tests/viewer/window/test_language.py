from tests.support import cannot_run

LANGUAGE = "from viewer.language.speech import language\nlanguage()"
HAS_FONT = "from viewer.shell.look.fonts import find_cjk_font\nbool(find_cjk_font())"


def test_a_language_chosen_in_the_menu_is_spoken_at_once_and_remembered(launch):
    program = launch(RASTERLAB_LANG="", LANGUAGE="en")
    if not program.ask(HAS_FONT):
        cannot_run("needs a Chinese font")
    assert "CANVAS" in program.texts
    program.ask("app.run(app.commands['language.zh_CN'])")
    program.wait_until("'画布' in texts")
    assert launch(RASTERLAB_LANG="", LANGUAGE="en").ask(LANGUAGE) == "zh_CN"


def test_with_no_chinese_font_the_window_stays_in_english_and_says_why(launch):
    program = launch()
    program.ask("import viewer.shell.languages as menu\nmenu.find_cjk_font = lambda: None\nNone")
    program.ask("app.run(app.commands['language.zh_CN'])")
    program.wait_until("any('no Chinese font' in toast.message for toast in app.toasts.showing)")
    assert program.ask(LANGUAGE) == "en"


def test_the_dialogs_refuse_numbers_in_chinese(launch):
    program = launch(RASTERLAB_LANG="zh_CN")
    if not program.ask(HAS_FONT):
        cannot_run("needs a Chinese font")
    program.press("ctrl+shift+e")
    program.click_on("Pixel grid")
    assert "像素网格要求像素至少放大 3 倍。" in program.texts
    program.press("Escape", "ctrl+n")
    program.type("1,250")
    assert "“1,250” 可能是 1.250，也可能是 1250；请写成其中一种。" in program.texts
    program.press("ctrl+a")
    program.type("99999")
    assert "宽度和高度必须在 1 到 32,768 像素之间。" in program.texts
    program.press("ctrl+a")
    program.type("20000\t20000")
    assert "20000 × 20000 超过了 268,435,456 像素的上限。" in program.texts
