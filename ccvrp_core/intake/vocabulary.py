"""The words by which columns, depots and total rows are known, in the languages that site lists come in."""

import functools
import re
import unicodedata

SITE_FIELDS = (
    "id", "name", "lat", "lon", "position", "x", "y", "demand", "unload_min", "people", "priority", "deadline_min",
    "type",
)  # fmt: skip

_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
_ARABIC_FORMS = str.maketrans({"ı": "i", "ة": "ه", "ى": "ي", "ـ": None})


@functools.lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower-case words without accents, punctuation or a remark in brackets."""
    text = unicodedata.normalize("NFKD", text[:200])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _BRACKETS.sub(" ", text).strip() or text).casefold()
    letters = "".join(c for c in text if unicodedata.category(c) not in ("Mn", "Cf")).translate(_ARABIC_FORMS)
    return " ".join(re.sub(r"[\W_]+", " ", letters).split())


def remark(header: str) -> str:
    """What a header has in brackets: usually its unit."""
    found = _BRACKETS.search(unicodedata.normalize("NFKC", header[:200]))
    return (found[1] or found[2] or "").strip() if found else ""


def words(text: str) -> frozenset[str]:
    return frozenset(plain(word) for word in text.split(","))


HEADERS = {
    "id": words(
        "id, site id, siteid, ssid, site code, code, location id, camp id, shelter id, stop id, customer id, node, "
        "node id, identifier, ref, reference, no, nr, serial, serial no, s/n, identifiant, code site, code du site, "
        "numéro, código, identificador, clave, kod, kodu, kimlik, sıra no, الرمز, رمز, المعرف, معرف, الرقم, رقم, "
        "رمز الموقع, 编号, 編號, 序号, 序號, 代码, 代碼, 编码"
    ),
    "name": words(
        "name, site name, sitename, camp name, shelter name, location name, place name, village name, town name, "
        "facility name, settlement name, name of site, name of the site, nom, nom du site, nom site, nom du camp, "
        "nombre, nombre del sitio, nombre del albergue, nombre del lugar, ad, adı, isim, yer adı, nokta adı, "
        "الاسم, اسم, اسم الموقع, اسم المخيم, 名称, 名稱, 地名, 地点名称, 地點名稱, 站点名称, название, имя"
    ),
    "lat": words("lat, latitude, lat deg, lat dd, latitud, enlem, خط العرض, العرض, دائرة العرض, 纬度, 緯度, широта"),
    "lon": words(
        "lon, long, lng, longitude, lon deg, lon dd, long dd, longitud, boylam, خط الطول, الطول, 经度, 經度, долгота"
    ),
    "position": words(
        "position, gps, geopoint, coordinates, coords, gps coordinates, gps location, gps position, lat lon, lat long, "
        "lat lng, latlon, latlng, latitude longitude, wkt, geometry, coordonnées, coordonnées gps, coordenadas, "
        "koordinat, koordinatlar, الإحداثيات, إحداثيات, 坐标, 座標, 坐標"
    ),
    "x": words("x, x km, x coord, xcoord, x coordinate, coord x, point x, easting"),
    "y": words("y, y km, y coord, ycoord, y coordinate, coord y, point y, northing"),
    "demand": words(
        "demand, demands, quantity, qty, need, needs, amount, quantity needed, requirement, demande, quantité, besoin, "
        "besoins, demanda, cantidad, necesidad, talep, miktar, ihtiyaç, talep miktarı, الطلب, الكمية, كمية, الاحتياج, "
        "需求, 需求量, 数量, 數量, 物资需求, 物資需求, спрос, потребность"
    ),
    "unload_min": words(
        "unload min, unload, unloading, unloading min, unload time, unloading time, unload minutes, unloading minutes, "
        "unload time min, unloading time min, service, service time, service min, service time min, déchargement, "
        "déchargement min, temps de déchargement, durée de déchargement, descarga, descarga min, tiempo de descarga, "
        "boşaltma, boşaltma dk, boşaltma süresi, التفريغ, وقت التفريغ, مدة التفريغ, زمن التفريغ, 卸货时间, 卸貨時間, "
        "卸载时间, разгрузка"
    ),
    "people": words(
        "people, population, pop, persons, individuals, beneficiaries, affected, idps, in need, people in need, "
        "number of people, number of individuals, number of persons, no of people, total people, total individuals, "
        "total population, personnes, individus, habitants, bénéficiaires, nombre de personnes, nombre d'individus, "
        "personas, población, habitantes, beneficiarios, número de personas, nüfus, kişi, kişi sayısı, السكان, "
        "عدد السكان, عدد الأشخاص, عدد الأفراد, الأفراد, 人数, 人數, 人口, 收容人数, 收容人數, 预计收容人数, "
        "預計收容人數, население"
    ),
    "priority": words(
        "priority, priority weight, priorité, prioridad, öncelik, الأولوية, أولوية, 优先级, 優先級, 優先度"
    ),
    "deadline_min": words(
        "deadline min, deadline, latest arrival, due, due min, échéance, délai, heure limite, plazo, hora límite, "
        "son varış, son teslim, الموعد النهائي, 截止时间, 截止時間, 最迟到达"
    ),
    "type": words("type, kind, role, site type, type of site, tipo, tür, türü, tip, النوع, نوع, 类型, 類型, тип"),
}

# A header that only contains one of these may be the field, or may be something else.
HINTS = {
    "id": words("pcode, p code"),
    "name": words(
        "name, site, camp, shelter, village, town, place, location, settlement, nom, lieu, localité, sitio, lugar, "
        "localidad, albergue, adı, yer, mahalle, köy, اسم, الموقع, 名称, 名稱, 地点, 地點"
    ),
    "lat": words("lat, latitude, latitud, enlem, العرض, 纬度, 緯度"),
    "lon": words("lon, lng, longitude, longitud, boylam, الطول, 经度, 經度"),
    "demand": words(
        "demand, quantity, qty, need, needed, load, weight, kg, tonnes, tons, litres, kits, demande, quantité, poids, "
        "demanda, cantidad, peso, talep, miktar, الطلب, الكمية, 需求"
    ),
    "unload_min": words("unload, unloading, déchargement, descarga, boşaltma, التفريغ, 卸货, 卸貨"),
    "people": words(
        "people, population, persons, individuals, beneficiaries, personnes, personas, población, nüfus, kişi, "
        "السكان, الأفراد, 人数, 人數, 人口"
    ),
    "priority": words("priority, urgency, priorité, prioridad, öncelik"),
    "deadline_min": words("deadline, échéance, plazo"),
}

# A hashtag and the attributes that it must have. Older files write #lat_deg where newer ones write #geo+lat.
TAGS = {
    "id": ("loc+code", "loc_id", "activity_id", "meta+id"),
    "name": ("loc+name", "loc"),
    "lat": ("geo+lat", "lat_deg"),
    "lon": ("geo+lon", "lon_deg"),
    "position": ("geo+coord",),
    "people": ("population", "affected", "inneed", "people_num", "aff_num"),
    "type": ("loc+type", "loctype"),
}
# Attributes that make a count of people a count of something else, or of only some of them.
SUBSET_ATTRIBUTES = frozenset({"f", "m", "i", "hh", "infants", "children", "adolescents", "adults", "elderly"})

DEPOT_WORDS = words(
    "depot, warehouse, entrepôt, depósito, almacén, bodega, depo, مستودع, المستودع, مخزن, 仓库, 倉庫, 配送中心, склад"
)
TOTAL_WORDS = words(
    "total, totals, sum, subtotal, sub total, grand total, totaux, somme, total général, sous total, suma, totales, "
    "toplam, genel toplam, المجموع, الإجمالي, مجموع, 合计, 合計, 总计, 總計, 小计, 小計, итого, всего, summe, gesamt"
)


def is_known(header: str) -> bool:
    words = plain(header)
    return any(words in known for known in HEADERS.values())


def mentions(header: str, words: frozenset[str]) -> bool:
    """Whether a header holds one of the words. Chinese is written without spaces."""
    text = plain(header)
    return any(f" {word} " in f" {text} " or (word >= "\u4e00" and word in text) for word in words)
