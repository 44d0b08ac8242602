"""The words of dates in English, French, German, Spanish, Italian and Dutch, and a few that catalogs borrow.

Entries are lower case, without accents or full stops, and parted by commas: "b c" stands for "B.C.".
"""

from collections.abc import Iterator
from enum import StrEnum

from chronotope.time import calendars
from chronotope.time.calendars import Era


class Kind(StrEnum):
    """What a token is. Each kind is one character, so that the grammar can be patterns over a string of kinds."""

    SMALL = "n"  # one or two digits
    YEAR = "y"  # three or four digits
    LARGE = "N"  # longer, grouped or decimal: a date only beside an era
    ORDINAL = "o"
    ROMAN = "r"
    ROMAN_ORDINAL = "O"
    BLOCK = "D"  # 1990s, 19--, Quattrocento
    NUMERIC_DATE = "I"
    MONTH = "M"
    REPUBLICAN_MONTH = "F"
    REPUBLICAN_YEAR = "A"
    SEASON = "S"
    DECADE = "Z"
    CENTURY = "C"
    MILLENNIUM = "K"
    PART = "P"
    FRACTION = "H"
    ERA = "E"
    SCALE = "x"
    MARGIN = "m"
    ABOUT = "a"
    DOUBT = "q"
    COPYRIGHT = "c"
    DASH = "-"
    TO = "t"
    SLASH = "/"
    COMMA = ","
    BREAK = ";"
    AND = "&"
    OR = "v"
    EQUALS = "="
    CORRECTION = "i"
    BETWEEN = "b"
    FROM = "f"
    SINCE = "s"
    BEFORE = "<"
    AFTER = ">"
    ONWARD = "!"
    EARLIER = "e"
    LATER = "l"
    PRINTING = "p"
    NOW = "@"
    BULK = "B"
    UNDATED = "u"
    FILLER = "_"
    WORD = "w"


Meaning = tuple[Kind, int | tuple[int, ...] | Era]

LAST = -1
"""The ordinal of "last quarter"."""

_MONTHS = (
    "january,jan,janvier,janv,januar,janner,enero,ene,gennaio,genn,gen,januari,jany",
    "february,feb,febr,fevrier,fevr,fev,februar,feber,febrero,febbraio,febb,februari,feby,febuary",
    "march,mar,mars,marz,maerz,mrz,marzo,maart,mrt,mch",
    "april,apr,avril,avr,abril,abr,aprile",
    "may,mai,mayo,maggio,magg,mag,mei",
    "june,jun,juin,juni,junio,giugno,giu",
    "july,jul,juillet,juil,juill,juli,julio,luglio,lug",
    "august,aug,aout,agosto,agto,augustus",
    "september,sep,sept,septembre,septiembre,setiembre,settembre,sett,set",
    "october,oct,octobre,oktober,okt,octubre,ottobre,ott",
    "november,nov,novembre,noviembre",
    "december,dec,decembre,dezember,dez,diciembre,dic,dicembre",
)
_REPUBLICAN_MONTHS = (
    *("vendemiaire", "brumaire", "frimaire", "nivose", "pluviose", "ventose"),
    *("germinal", "floreal", "prairial", "messidor", "thermidor", "fructidor"),
    "jour complementaire,jours complementaires,complementaire",
)
WINTER = (12, 2)
_SEASONS = {
    (3, 5): "spring,printemps,fruhling,fruhjahr,primavera,lente,voorjaar",
    (6, 8): "summer,ete,sommer,verano,estate,zomer",
    (9, 11): "autumn,fall,automne,herbst,otono,autunno,herfst,najaar",
    WINTER: "winter,hiver,invierno,inverno",
}
# Each part is the nth of so many equal shares.
_PARTS = {
    (1, 3): "early,earlier,beginning,start,debut,anfang,fruh,fruhe,fruhes,fruhen,principios,principio,comienzos,"
    "inicios,inicio,inizio,inizi,primi,begin,vroeg,vroege",
    (1, 10): "turn",
    (2, 3): "mid,middle,milieu,mi,mitte,mediados,meta,midden,medio",
    (3, 3): "late,later,end,close,fin,ende,spat,spate,spates,spaten,finales,fines,final,fine,tardo,eind,einde,laat",
}
_FRACTIONS = {
    2: "half,moitie,halfte,haelfte,mitad,helft",
    3: "tiers,drittel,tercio",
    4: "quarter,quart,viertel,kwart",
}
# The endings that a language's ordinals take, and their stems from first upward.
_ORDINALS = {
    "": "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth "
    "fifteenth sixteenth seventeenth eighteenth nineteenth twentieth twenty-first twenty-second twenty-third "
    "twenty-fourth twenty-fifth twenty-sixth twenty-seventh twenty-eighth twenty-ninth thirtieth thirty-first",
    ",e": "premier deuxieme troisieme quatrieme cinquieme sixieme septieme huitieme neuvieme dixieme onzieme douzieme "
    "treizieme quatorzieme quinzieme seizieme dix-septieme dix-huitieme dix-neuvieme vingtieme vingt-et-unieme",
    ",s,n,r": "erste zweite dritte vierte funfte sechste siebte achte neunte zehnte elfte zwolfte dreizehnte "
    "vierzehnte funfzehnte sechzehnte siebzehnte achtzehnte neunzehnte zwanzigste einundzwanzigste",
    ",o,a": "primer segund tercer cuart quint sext septim octav noven decim",
    "o,a": "prim second terz quart quint sest settim ottav non decim undicesim dodicesim tredicesim quattordicesim "
    "quindicesim sedicesim diciassettesim diciottesim diciannovesim ventesim ventunesim",
    "e": "eerst tweed derd vierd vijfd zesd zevend achtst negend tiend elfd twaalfd dertiend veertiend vijftiend "
    "zestiend zeventiend achttiend negentiend twintigst eenentwintigst",
}
_ITALIAN_CENTURIES = ("due", "tre", "quattro", "cinque", "sei", "sette", "otto", "nove")
_DECADES = {
    20: "twenties,vingt,zwanziger,veinte,venti,twintig",
    30: "thirties,trente,dreissiger,treinta,trenta,dertig",
    40: "forties,quarante,vierziger,cuarenta,quaranta,veertig",
    50: "fifties,cinquante,funfziger,cincuenta,cinquanta,vijftig",
    60: "sixties,soixante,sechziger,sesenta,sessanta,zestig",
    70: "seventies,soixante dix,siebziger,setenta,settanta,zeventig",
    80: "eighties,quatre vingt,achtziger,ochenta,ottanta,tachtig",
    90: "nineties,quatre vingt dix,neunziger,noventa,novanta,negentig",
}
_REGNAL_SPELLINGS = {
    "meiji": "明治", "taisho": "大正", "showa": "昭和", "heisei": "平成", "reiwa": "令和",
    "minguo": "min guo,民國,民国",
}  # fmt: skip
_CARDINALS = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen "
    "eighteen nineteen twenty",
    "un deux trois quatre cinq six sept huit neuf dix onze douze treize quatorze",
    "uno dos tres cuatro cinco seis siete ocho nueve diez once doce trece catorce quince dieciseis diecisiete "
    "dieciocho diecinueve veinte veintiuno",
)
_ERAS = {
    calendars.COMMON: "ad,a d,ce,c e,anno domini,of our era,common era,ap j c,apr j c,apres j c,ap jc,apr jc,apres jc,"
    "apres jesus christ,de notre ere,n chr,nach chr,nach christus,u z,d c,dc,d de c,d de j c,despues de cristo,"
    "dopo cristo,na chr,na christus,e kr,miladiyah,miladi,cal ad,μ χ,μ x",
    calendars.BEFORE_COMMON: "bc,b c,bce,b c e,before christ,before our era,av j c,avant j c,av jc,avant jc,"
    "avant jesus christ,avant notre ere,av n e,v chr,vor chr,vor christus,v u z,a c,ac,a de c,a de j c,a j c,a n e,"
    "antes de cristo,avanti cristo,voor chr,voor christus,f kr,cal bc,cal b c,cal bce,calbc,до н э,π χ,π x",
    calendars.BEFORE_PRESENT: "bp,b p,cal bp,cal b p,calbp,ybp,cal yr bp,14c bp,before present,before the present,"
    "ago,ya,avant le present,vor heute,antes del presente,fa,geleden,πριν απο σημερα",
    calendars.BEFORE_2000: "b2k",
    calendars.KILOYEARS: "ka,kya,kyr,ky,ka bp,kyr bp,ka cal bp,cal ka bp,ka ago",
    calendars.MEGAYEARS: "ma,mya,myr,m y a,ma bp,ma ago,myr ago",
    calendars.GIGAYEARS: "ga,gya,bya,gyr",
    calendars.HIJRI: "ah,a h,h,h q,hq,hijri,hijriyah,hijriyya,hijrayah,hicri,hegire,de l hegire,ه,هـ",
    calendars.SOLAR_HIJRI: "sh,h sh,hs,h s,shamsi,khurshidi,ش",
    calendars.HEBREW: "anno mundi,a m",
    calendars.BUDDHIST: "b e,buddhist era",
    calendars.VIKRAMA: "samvat,vikram samvat,vikrama samvat,vi sam",
    calendars.SAKA: "saka era,sakabda",
    **{
        Era(name, origin, calendar="regnal"): f"{name},{_REGNAL_SPELLINGS[name]}"
        for name, origin in calendars.REGNAL_ORIGINS.items()
    },
}
_SCALES = {
    10**3: "thousand,mille,tausend,mil,mila,duizend,k",
    10**6: "million,millions,millionen,mio,millon,millones,milione,milioni,miljoen,mill",
    10**9: "billion,milliard,milliards,milliarden,mrd,miliardo,miliardi,miljard,mil millones",
}
_PLAIN = {
    Kind.CENTURY: "century,centuries,cent,cents,cen,siecle,siecles,jahrhundert,jahrhunderts,jahrhunderte,jh,jhs,jhd,"
    "jhdt,jahrh,siglo,siglos,secolo,secoli,sec,secc,eeuw,eeuwen,eeuws,eeuwse,saec,seculo,ss,世紀,世纪,αι,αιωνα,αιωνασ",
    Kind.MILLENNIUM: "millennium,millennia,millenium,millenia,millenaire,millenaires,jahrtausend,jahrtausends,jt,jtsd,"
    "milenio,milenios,millennio,millenni",
    Kind.DECADE: "decade,annees,decennie,anos,decada,decenio,anni,jaren",
    Kind.REPUBLICAN_YEAR: "an,l an",
    Kind.ABOUT: "circa,ca,c,cca,cir,circ,approximately,approx,about,abt,around,nearly,roughly,vers,env,environ,"
    "aux alentours,autour,um,etwa,gegen,zirka,hacia,alrededor,aprox,aproximadamente,cerca,verso,intorno,attorno,"
    "omstreeks,omstr,rond,ongeveer,towards,toward,περ,περιπου",
    Kind.DOUBT: "probably,possibly,perhaps,likely,probablement,vermutlich,wohl,probablemente,forse,vermoedelijk",
    Kind.COPYRIGHT: "copyright,cop,copr",
    Kind.TO: "to,through,thru,until,till,til,up to,down to,a,au,jusqu a,jusqu au,jusqu en,bis,bis zum,hasta,al,fino a,"
    "fino al,tot,tot en met,t m,الى",
    Kind.AND: "and,et,und,u,y,e,ed,en",
    Kind.OR: "or,ou,oder,o,aw",
    Kind.CORRECTION: "i e,ie,that is,c a d,c est a dire,d h,recte,vielmehr,cioe,es decir",
    Kind.BETWEEN: "between,betw,entre,zwischen,tra,fra,tussen",
    Kind.FROM: "from",
    Kind.SINCE: "since,depuis,a partir,seit,ab,desde,dal,sinds,sedert,vanaf",
    Kind.BEFORE: "before,pre,prior to,not after,no later than,ante,avant,av,vor,nicht nach,antes,prima del,prima di,"
    "avanti,voor,anfange",
    Kind.AFTER: "after,post,not before,no earlier than,apres,nach,nicht vor,despues,dopo,na",
    Kind.LATER: "or later,or after,ou apres,oder spater",
    Kind.ONWARD: "onward,onwards,and later,and after,ff,et apres,en adelante,in poi,en later",
    Kind.EARLIER: "or earlier,and earlier,or before,and before",
    Kind.NOW: "present,present day,today,now,date,ongoing,current,continuing,nos jours,aujourd hui,ce jour,en cours,"
    "heute,gegenwart,hoy,presente,actualidad,oggi,heden,nu",
    Kind.PRINTING: "printing,impression,tirage,druck,impresion,ristampa,druk",
    Kind.BULK: "bulk,predominant,predominantly,mostly,mainly,merendeel,surtout,uberwiegend",
    Kind.UNDATED: "undated,n d,nd,no date,unknown,s d,sd,sans date,o j,o d,ohne datum,undatiert,s f,sin fecha,s a,"
    "senza data,z d,z j,zonder datum,ongedateerd",
    Kind.FILLER: "the,of,in,on,year,years,yr,yrs,de,du,des,d,l,le,la,les,annee,ans,der,dem,den,im,am,vom,von,jahr,"
    "jahre,jahren,del,el,los,las,ano,di,dell,della,degli,dei,il,nel,anno,van,het,jaar,sanat,cal,"
    "monday,tuesday,wednesday,thursday,friday,saturday,sunday",
}
_AGO = "il y a,hace"


def _entries() -> Iterator[tuple[str, Meaning]]:
    """Later entries win over earlier ones."""
    for endings, stems in _ORDINALS.items():
        for number, stem in enumerate(stems.replace("-", "_").split(), 1):
            yield ",".join(stem.replace("_", " ") + ending for ending in endings.split(",")), (Kind.ORDINAL, number)
    yield "seconde", (Kind.ORDINAL, 2)
    yield "last,latter,dernier,derniere,letzte,letztes,letzten,ultimo,ultima,laatste", (Kind.ORDINAL, LAST)
    for kind, words in _PLAIN.items():
        yield words, (kind, 0)
    for kind, names in ((Kind.MONTH, _MONTHS), (Kind.REPUBLICAN_MONTH, _REPUBLICAN_MONTHS)):
        yield from ((words, (kind, number)) for number, words in enumerate(names, 1))
    yield from ((f"{stem}cento", (Kind.BLOCK, (100 * n, 100))) for n, stem in enumerate(_ITALIAN_CENTURIES, 12))
    for decade, words in _DECADES.items():
        english, _, german, *_ = words.split(",")
        yield f"nineteen {english},{german} jahre,{german} jahren", (Kind.BLOCK, (1900 + decade, 10))
        yield f"eighteen {english}", (Kind.BLOCK, (1800 + decade, 10))
    yield from ((words, (Kind.SEASON, months)) for months, words in _SEASONS.items())
    yield from ((words, (Kind.PART, share)) for share, words in _PARTS.items())
    yield from ((words, (Kind.FRACTION, shares)) for shares, words in _FRACTIONS.items())
    yield from ((words, (Kind.SCALE, scale)) for scale, words in _SCALES.items())
    yield from ((words, (Kind.ERA, era)) for era, words in _ERAS.items())
    yield _AGO, (Kind.ERA, calendars.BEFORE_PRESENT)


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


MEANINGS = {word: meaning for words, meaning in _entries() for word in words.split(",")}
DECADE_NAMES = {word: decade for decade, words in _DECADES.items() for word in words.split(",")}
PHRASE_OPENINGS = frozenset(
    phrase[:index] for phrase in (*MEANINGS, *DECADE_NAMES) for index, letter in enumerate(phrase) if letter == " "
)

YEARS = _words("years yrs annees ans jahre jahren anos anni jaar")
FRACTION_ORDINALS = {"third": 3, "terzo": 3, "derde": 3, "quarto": 4, "cuarto": 4, "meta": 2}
"""Words that name a fraction when they follow an ordinal: "first third", "seconda metà"."""

TENTHS = _words("decade decennie jahrzehnt decada decenio decennio decennium")
"""After an ordinal these are a part of a century: "last decade"."""

CARDINALS = {word: number for words in _CARDINALS for number, word in enumerate(words.split(), 1)}
"""Numbers only where a number must stand: "two million years ago", "an deux", "siglo veinte"."""

ORDINAL_ENDINGS = _words("st nd rd th d e er re ere eme ieme me es de ste te ter tes ten o a h οσ ου")
DECADE_ENDINGS = _words("s er ern talet tallet luku")

COUNTED = _words(
    "m cm mm km kg lbs inches inch ft feet foot meters metres miles acres px pixels dpi kb mb gb bytes rpm ppi "
    "p pp pages page leaves leaf ff folios fols sheets vols volumes items pieces boxes folders reels copies words "
    "photographs prints negatives slides plates men people persons linear cubic percent dollars minutes min hours "
    "seiten blatt bl bande feuillets paginas hojas pagine carte blz stukken"
)
"""A number before one of these is a count or a measure."""

LOCATORS = _words(
    "no nos nr num number box boxes folder folders vol vols volume tome band bd part pt p pp page pages fol item "
    "reel roll series room suite apt route highway isbn issn lccn oclc ms mss accession catalog lot plate fig "
    "sheet issue dossier carton inv deel unit bill"
)
"""A number after one of these points to a thing, not a time."""

DATED_THINGS = _words("photographs prints negatives slides plates items copies men people minutes pieces carte")
"""Counted things that a year describes as often as a count does: "1950 photographs"."""
