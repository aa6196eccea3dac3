"""Place names in several scripts, and how often a route of a few of them is read rightly from a legacy code page."""

from collections import Counter

import numpy as np

from wheelover import InputError
from wheelover.files import decode
from wheelover.notices import gathering

JAPANESE = "東京湾 横浜 神戸 浦賀水道 観音崎 剣崎 伊良湖 名古屋 友ヶ島 明石海峡 来島 関門 ブイ パイロット 錨地 潮岬"
RUSSIAN = "Одесса Керчь Мурманск Маяк Буй ЛОЦМАН Новороссийск поворот Кронштадт ПРИЧАЛ Находка рейд Высоцк Створ"
NAMES = {
    "cp1252": "Ålesund Tromsø Göteborg Düsseldorf Côte Málaga São Bodø Ærø Brønnøysund Lövö Fécamp Coruña Þórshöfn",
    "cp1251": RUSSIAN + " Південний Чорноморськ",
    "koi8_r": RUSSIAN,
    "cp866": RUSSIAN,
    "cp1253": "Πειραιάς Πάτρα Ηράκλειο Ρόδος Κέρκυρα Σύρος Βόλος ΛΑΥΡΙΟ Καβάλα Χίος Φάρος Σούδα",
    "cp932": JAPANESE,
    "euc_jp": JAPANESE,
    "gbk": "上海 宁波 长江口 青岛 大连 天津 深圳 厦门 引航站 锚地 灯船 舟山 成山角 吴淞 浮标 转向点",
    "big5": "基隆 高雄 台中 花蓮 蘇澳 澎湖 引水站 錨地 燈塔 香港 馬公 富貴角 鵝鑾鼻 浮標",
    "euc_kr": "부산 인천 울산 여수 광양 포항 목포 도선점 묘박지 등대 오륙도 제주 평택 부표",
}


def outcomes(page, names, tries=100):
    """How many seeded routes of so many names are read rightly, refused and misread."""
    rng, counts = np.random.default_rng(names), Counter()
    for _ in range(tries):
        text = "name,lat,lon\n" + "".join(
            f"{each},35.1,139.7\n" for each in rng.choice(NAMES[page].split(), names, False)
        )
        try:
            with gathering():
                counts["right" if decode(text.encode(page), "route") == text else "misread"] += 1
        except InputError:
            counts["refused"] += 1
    return counts
