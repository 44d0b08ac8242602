"""The words of period names in French, Spanish, Italian, Portuguese and German, with their English ones.

With them "Revolución rusa" finds the Russian Revolution, and the table need not list each name in each language.
"""

NOUNS = {
    "period": "periodo periode epoque epoca epoche zeit zeitalter jidai",
    "era": "ere",
    "dynasty": "dinastia dynastie",
    "reign": "regne reinado reinat",
    "war": "guerre guerres guerra guerras krieg kriege oorlog",
    "battle": "bataille batalla battaglia batalha schlacht",
    "siege": "asedio assedio belagerung",
    "revolution": "revolucion revolucao rivoluzione revolutie",
    "revolt": "revolte revuelta rivolta revolta rebelion aufstand",
    "crusade": "croisade cruzada crociata kreuzzug",
    "empire": "imperio impero",
    "republic": "republique republica repubblica republik",
    "occupation": "ocupacion occupazione ocupacao besatzung besetzung",
    "conquest": "conquete conquista eroberung",
    "independence": "independencia independance indipendenza",
    "succession": "sucesion successione",
    "dictatorship": "dictadura dictature dittatura ditadura diktatur",
    "year": "ans anos anni",
}
"""Those that head a name. Beside one, the other words may stand in their own language's order."""

OTHER_WORDS = {
    "civil": "civile",
    "industrial": "industrielle industriale",
    "cultural": "culturelle culturale",
    "medieval": "medievale",
    "victorian": "victorien victorienne victoriano victoriana vittoriana viktorianisch viktorianische viktorianisches",
    "elizabethan": "elisabethain elisabethaine isabelino elisabettiana elisabethanisch elisabethanische",
    "punic": "punique puniques punica punicas punischer",
    "carolingian": "carolingien carolingienne carolingio carolingia",
    "merovingian": "merovingien merovingienne merovingio merovingia",
    "hellenistic": "hellenistique helenistico helenistica ellenistica",
    "1": "premier premiere primera primeira erster",
    "2": "deuxieme seconde segunda seconda zweiter",
    "3": "troisieme tercera tercer terza terzo terceira dritter",
    "4": "quatrieme cuarta quarta vierter",
    "7": "siete sette",
    "30": "trente treinta trinta",
    "100": "cien",
    "cambrian": "cambrien cambrico kambrium",
    "ordovician": "ordovicien ordovicico ordovizium",
    "silurian": "silurien silurico",
    "devonian": "devonien devonico",
    "carboniferous": "carbonifere carbonifero",
    "permian": "permien permico",
    "triassic": "triasico triassico",
    "jurassic": "jurassique jurasico giurassico",
    "cretaceous": "cretace cretacico cretaceo kreidezeit",
    "paleozoic": "paleozoique paleozoico palaozoikum",
    "mesozoic": "mesozoique mesozoico mesozoikum",
    "cenozoic": "cenozoique cenozoico kanozoikum",
    "eocene": "eoceno eozan",
    "miocene": "mioceno miozan",
    "pliocene": "plioceno pliozan",
    "pleistocene": "pleistoceno pleistozan",
    "holocene": "holoceno holozan",
}

COMPOUNDS = {
    "burgerkrieg": ("civil", "war"),
    "unabhangigkeitskrieg": ("war", "of", "independence"),
    "erbfolgekrieg": ("succession", "war"),
    "kulturrevolution": ("cultural", "revolution"),
    "krimkrieg": ("crimean", "war"),
    "koreakrieg": ("korean", "war"),
    "vietnamkrieg": ("vietnam", "war"),
    "golfkrieg": ("gulf", "war"),
}

_PEOPLES = {
    "american": "americaine americana estadounidense amerikanisch",
    "austrian": "autrichienne autriche austriaca austriaco osterreichisch",
    "british": "britannique britanico britanica britannico britisch",
    "byzantine": "byzantin bizantino bizantina byzantinisch",
    "chinese": "chinoise cinese chinesa chinesisch",
    "crimean": "crimee",
    "cuban": "cubaine cubana kubanisch",
    "english": "anglaise inglesa inglese englisch",
    "french": "francais francaise frances francesa francese franzosisch",
    "german": "allemand allemande aleman alemana tedesca tedesco",
    "greek": "grecque griega greca griechisch",
    "gulf": "golfe golfo",
    "haitian": "haitienne haitiana",
    "hungarian": "hongroise hungara ungherese ungarisch",
    "iranian": "iranienne irani iraniana iranisch",
    "italian": "italien italienne italiano italiana italienisch",
    "japanese": "japonais japonaise japonesa giapponese japanisch",
    "korean": "coree corea coreia",
    "mexican": "mexicain mexicaine mexicano mexicana messicana mexikanisch",
    "mongol": "mongolo mongolisch",
    "ottoman": "ottomane otomano otomana ottomano osmanisch",
    "portuguese": "portugais portugaise portugues portuguesa portugiesisch",
    "roman": "romain romaine romano romana romisch",
    "russian": "russe ruso rusa russo russa russisch",
    "soviet": "sovietique sovietica sowjetisch",
    "spanish": "espagnol espagnole espanol espanola spagnola espanhola spanisch",
}
_ENGLISH = {
    form + ending: english
    for english, forms in _PEOPLES.items()
    for form in forms.split()
    for ending in (("e", "er", "es", "en") if form.endswith("isch") else ("",))
}
FOREIGN_NOUNS = frozenset(" ".join(NOUNS.values()).split())
_HEADS = FOREIGN_NOUNS | {"revolution", "empire", "renaissance", "occupation", "baroque", "reich", "civil", "civile"}
_HEADS |= {"renacimiento", "rinascimento", "barroco", "barock", "romantisme", "romantik", "war", "succession"}
_HEADS |= {"oro", "siecle", "media", "age"}


def with_english_peoples(folded: list[str]) -> list[str]:
    """The words, with "rusa" as "russian". It must be near the head of a name, as "Romano" and "Russo" are surnames."""
    if _ENGLISH.keys().isdisjoint(folded):
        return folded
    found = list(folded)
    for position, word in enumerate(folded):
        # German puts the adjective first.
        near = folded[position + 1 : position + 2] if "isch" in word else folded[max(position - 2, 0) : position]
        if word in _ENGLISH and not _HEADS.isdisjoint(near):
            found[position] = _ENGLISH[word]
    return found
