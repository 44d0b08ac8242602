"""Period names that are also something else, and the words beside them that tell which is meant."""

from chronotope.periods.vocabulary import stem, word_set


def _stems(text: str) -> frozenset[str]:
    return frozenset(map(stem, text.split()))


ARTS = _stems(
    "art artists architecture painting painters sculpture furniture pottery porcelain ceramics bronzes jade lacquer "
    "vases glass silver silverware jewelry jewellery textiles costume dress interiors mosaics manuscripts buildings "
    "churches cathedrals castles temples tombs monuments houses gardens antiquities archaeology coins coinage "
    "calligraphy style decorative portraits stained"
)
_VERSE = _stems("poetry poets poems")
_STAGE = _stems("drama comedy tragedy theater plays playwrights literature stage prose satire")
_LIFE = _stems(
    "history society politics women law army navy soldiers warfare religion economy trade court roads villas baths "
    "forts aqueducts inscriptions slavery emperors kings monarchs nobility aristocracy life engineering legions"
)
_ROCKS = _stems(
    "fossils rocks strata stratigraphy geology sediments deposits limestone coal flora fauna paleontology stage "
    "volcanism climate mammals plants glaciation reefs formations ammonites"
)
_NONE: frozenset[str] = frozenset()

_TOPICS = {
    "roman norman stuart tang han": ARTS | _VERSE | _STAGE | _LIFE,
    "restoration": _VERSE | _STAGE | _stems("court politics society furniture"),
    "song yuan zhou shang sui kamakura": ARTS | _VERSE - _stems("poems") | _stems("drama"),
    "romantic": _VERSE | _stems("art painting painters composers opera"),
    "gothic classical archaic colonial": ARTS,
    "georgian": ARTS | _stems("society"),
    "weimar vichy": ARTS | _STAGE | _LIFE | _stems("cinema film culture constitution cabaret"),
    "reconstruction": _stems("politics amendments freedmen"),
    "depression": _stems("photographs photography glass"),
    "prohibition": _stems("gangsters bootleggers bootlegging speakeasies"),
    "tertiary quaternary mississippian pennsylvanian": _ROCKS,
    "twenties thirties forties fifties sixties seventies eighties nineties": _stems(
        "fashion music culture counterculture design style television cinema films"
    ),
    "partition interregnum protectorate antiquity restauration ilustracion lumieres wende consulat resistenza "
    "ddr prl intifada": _NONE,
}
AMBIGUOUS = {word: topics for group, topics in _TOPICS.items() for word in group.split()}
"""Words that name a period only with some sign of it, each with the topics that are such a sign after it."""
GEOLOGIC_TOPICS = _ROCKS
TOPICS = (
    ARTS | _VERSE | _STAGE | _LIFE
    | _stems(
        "culture music fashion design fiction romance medicine science philosophy mythology education government "
        "food clothing cookery printing photography exploration diplomacy administration writing thought reform"
    )
)  # fmt: skip

NEVER_ALONE = word_set(
    "song yuan han tang zhou shang sui stuart norman weimar kamakura depression romantic classical archaic partition "
    "ilustracion lumieres wende consulat resistenza ddr prl protectorate"
)
"""Those that are not taken for a period even as the whole query."""

ACTIVITIES = word_set("restoration reconstruction depression prohibition partition")
"""Those that go on in every place, so that a place beside one says little: "wetland restoration in England"."""

FIGURES_OF_SPEECH = word_set("enlightenment renaissance reformation holocaust apartheid crusades detente regency")
"""Period names that are not one in lower case after another word: "urban renaissance"."""

SURNAMES = word_set(
    "tudor ming qing qin edo gupta romanov viking aztec inca dada silla chola pallava habsburg valois plantagenet "
    "qajar meiji showa reiwa heisei taisho yayoi hongwu kangxi champa moche chavin ottoman sumer maurya tokugawa "
    "joseon chosun choson crusader bauhaus regency"
)
"""Period names that people, teams and firms also bear. Another name beside one rules the period out."""

PEOPLES = word_set("sumerian elamite hittite etruscan phoenician parthian scythian meroitic nabataean mycenaean")

SITES = word_set("park basin mountains hotel motel airlines cruises faire fault wrestling")
FIRMS = word_set("inc ltd llc corporation corp gmbh")
NAMESAKES = word_set(
    "inn resort street avenue road lane square plaza center centre mall university college academy school bank press "
    "publishing company club festival fair hospital river lake island bay county township station museum man restaurant"
)
"""After a one-word period name these make it another thing's name: `SITES` always, and the rest with a capital."""

SPECIES = _stems(
    "doves terns jays wrens thrushes finches parrots hummingbirds warblers geese pigeons lilies marigolds orchids "
    "berries beetles moths vipers terriers spaniels"
)
"""After a one-word period name these make it a plant or an animal."""

_FIXED_PHRASES = {
    "aztec": "camera barcode",
    "baroque": "pearls",
    "bauhaus": "band font",
    "crusader": "rabbit",
    "cubist": "pharmaceuticals",
    "edo": "state people language",
    "gothic": "fonts language",
    "habsburg": "jaw lip",
    "inca": "kola trail",
    "meiji": "chocolate milk shrine",
    "modernist": "cuisine",
    "ottoman": "upholstery footstools pouf slipcovers storage beds cushions",
    "phoenician": "juniper",
    "regency": "fireplaces",
    "renaissance": "man fair festival technologies",
    "rococo": "chocolates",
    "sumerian": "records",
    "tudor": "watches",
    "victorian": "premier alps",
    "viking": "range appliances landers orbiters mission spacecraft program press",
}
FIXED_PHRASES = {name: _stems(words) for name, words in _FIXED_PHRASES.items()}
"""Things that are only named for a period, by the words that follow its name."""

PRECAUTIONS = word_set("department dept brigade control station marshal code prevention hazard hazards protection risk")
"""After the name of a disaster, these make it a topic: "Chicago fire department"."""
