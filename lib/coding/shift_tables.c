/* TS 23.038 annex A. Each string has sixteen codes, and a middle dot stands for a code without a character.
 * Combining marks and Arabic letters are escaped, since they would not show in their places. */
#include "lib/coding/shift_tables.h"

#include "lib/base/utf8.h"

enum {
    TABLE_SIZE = 128,
    NO_CHARACTER = u'·',
};

enum language {
    TURKISH = 1,
    SPANISH,
    PORTUGUESE,
    BENGALI,
    GUJARATI,
    HINDI,
    KANNADA,
    MALAYALAM,
    ORIYA,
    PUNJABI,
    TAMIL,
    TELUGU,
    URDU,
    LANGUAGES,
};

/* clang-format off */
/* Clause A.3. Spanish has none. */
static const uint16_t locking_tables[LANGUAGES][TABLE_SIZE + 1] = {
    [TURKISH] =
        u"@£$¥€éùıòÇ\nĞğ\rÅå" u"Δ_ΦΓΛΩΠΨΣΘΞ·ŞşßÉ" u" !\"#¤%&'()*+,-./" u"0123456789:;<=>?"
        u"İABCDEFGHIJKLMNO" u"PQRSTUVWXYZÄÖÑÜ§" u"çabcdefghijklmno" u"pqrstuvwxyzäöñüà",
    [PORTUGUESE] =
        u"@£$¥êéúíóç\nÔô\rÁá" u"Δ_ªÇÀ∞^\\€Ó|·ÂâÊÉ" u" !\"#º%&'()*+,-./" u"0123456789:;<=>?"
        u"ÍABCDEFGHIJKLMNO" u"PQRSTUVWXYZÃÕÚÜ§" u"~abcdefghijklmno" u"pqrstuvwxyzãõ`üà",
    [BENGALI] =
        u"\u0981\u0982\u0983অআইঈউঊঋ\nঌ·\r·এ" u"ঐ··ওঔকখগঘঙচ·ছজঝঞ" u" !টঠডঢণত)(থদ,ধ.ন" u"0123456789:;·পফ?"
        u"বভমযর·ল···শষসহ\u09BCঽ"
        u"\u09BE\u09BF\u09C0\u09C1\u09C2\u09C3\u09C4··\u09C7\u09C8··\u09CB\u09CC\u09CD" u"ৎabcdefghijklmno"
        u"pqrstuvwxyz\u09D7ড়ঢ়ৰৱ",
    [GUJARATI] =
        u"\u0A81\u0A82\u0A83અઆઇઈઉઊઋ\nઌઍ\r·એ" u"ઐઑ·ઓઔકખગઘઙચ·છજઝઞ" u" !ટઠડઢણત)(થદ,ધ.ન" u"0123456789:;·પફ?"
        u"બભમયર·લળ·વશષસહ\u0ABCઽ"
        u"\u0ABE\u0ABF\u0AC0\u0AC1\u0AC2\u0AC3\u0AC4\u0AC5·\u0AC7\u0AC8\u0AC9·\u0ACB\u0ACC\u0ACD"
        u"ૐabcdefghijklmno" u"pqrstuvwxyzૠૡ\u0AE2\u0AE3૱",
    [HINDI] =
        u"\u0901\u0902\u0903अआइईउऊऋ\nऌऍ\rऎए" u"ऐऑऒओऔकखगघङच·छजझञ" u" !टठडढणत)(थद,ध.न" u"0123456789:;ऩपफ?"
        u"बभमयरऱलळऴवशषसह\u093Cऽ"
        u"\u093E\u093F\u0940\u0941\u0942\u0943\u0944\u0945\u0946\u0947\u0948\u0949\u094A\u094B\u094C\u094D"
        u"ॐabcdefghijklmno" u"pqrstuvwxyzॲॻॼॾॿ",
    [KANNADA] =
        u"·\u0C82\u0C83ಅಆಇಈಉಊಋ\nಌ·\rಎಏ" u"ಐ·ಒಓಔಕಖಗಘಙಚ·ಛಜಝಞ" u" !ಟಠಡಢಣತ)(ಥದ,ಧ.ನ" u"0123456789:;·ಪಫ?"
        u"ಬಭಮಯರಱಲಳ·ವಶಷಸಹ\u0CBCಽ"
        u"\u0CBE\u0CBF\u0CC0\u0CC1\u0CC2\u0CC3\u0CC4·\u0CC6\u0CC7\u0CC8·\u0CCA\u0CCB\u0CCC\u0CCD"
        u"\u0CD5abcdefghijklmno" u"pqrstuvwxyz\u0CD6ೠೡ\u0CE2\u0CE3",
    [MALAYALAM] =
        u"·\u0D02\u0D03അആഇഈഉഊഋ\nഌ·\rഎഏ" u"ഐ·ഒഓഔകഖഗഘങച·ഛജഝഞ" u" !ടഠഡഢണത)(ഥദ,ധ.ന" u"0123456789:;·പഫ?"
        u"ബഭമയരറലളഴവശഷസഹ·ഽ"
        u"\u0D3E\u0D3F\u0D40\u0D41\u0D42\u0D43\u0D44·\u0D46\u0D47\u0D48·\u0D4A\u0D4B\u0D4C\u0D4D"
        u"\u0D57abcdefghijklmno" u"pqrstuvwxyzൠൡ\u0D62\u0D63൹",
    [ORIYA] =
        u"\u0B01\u0B02\u0B03ଅଆଇଈଉଊଋ\nଌ·\r·ଏ" u"ଐ··ଓଔକଖଗଘଙଚ·ଛଜଝଞ" u" !ଟଠଡଢଣତ)(ଥଦ,ଧ.ନ" u"0123456789:;·ପଫ?"
        u"ବଭମଯର·ଲଳ·ଵଶଷସହ\u0B3Cଽ"
        u"\u0B3E\u0B3F\u0B40\u0B41\u0B42\u0B43\u0B44··\u0B47\u0B48··\u0B4B\u0B4C\u0B4D"
        u"\u0B56abcdefghijklmno" u"pqrstuvwxyz\u0B57ୠୡ\u0B62\u0B63",
    [PUNJABI] =
        u"\u0A01\u0A02\u0A03ਅਆਇਈਉਊ·\n··\r·ਏ" u"ਐ··ਓਔਕਖਗਘਙਚ·ਛਜਝਞ" u" !ਟਠਡਢਣਤ)(ਥਦ,ਧ.ਨ" u"0123456789:;·ਪਫ?"
        u"ਬਭਮਯਰ·ਲਲ਼·ਵਸ਼·ਸਹ\u0A3C·" u"\u0A3E\u0A3F\u0A40\u0A41\u0A42····\u0A47\u0A48··\u0A4B\u0A4C\u0A4D"
        u"\u0A51abcdefghijklmno" u"pqrstuvwxyz\u0A70\u0A71ੲੳੴ",
    [TAMIL] =
        u"·\u0B82ஃஅஆஇஈஉஊ·\n··\rஎஏ" u"ஐ·ஒஓஔக···ஙச··ஜ·ஞ" u" !ட···ணத)(··,·.ந" u"0123456789:;னப·?"
        u"··மயரறலளழவஶஷஸஹ··" u"\u0BBE\u0BBF\u0BC0\u0BC1\u0BC2···\u0BC6\u0BC7\u0BC8·\u0BCA\u0BCB\u0BCC\u0BCD"
        u"ௐabcdefghijklmno" u"pqrstuvwxyz\u0BD7௰௱௲௹",
    [TELUGU] =
        u"\u0C01\u0C02\u0C03అఆఇఈఉఊఋ\nఌ·\rఎఏ" u"ఐ·ఒఓఔకఖగఘఙచ·ఛజఝఞ" u" !టఠడఢణత)(థద,ధ.న" u"0123456789:;·పఫ?"
        u"బభమయరఱలళ·వశషసహ·ఽ"
        u"\u0C3E\u0C3F\u0C40\u0C41\u0C42\u0C43\u0C44·\u0C46\u0C47\u0C48·\u0C4A\u0C4B\u0C4C\u0C4D"
        u"\u0C55abcdefghijklmno" u"pqrstuvwxyz\u0C56ౠౡ\u0C62\u0C63",
    [URDU] =
        u"\u0627\u0622\u0628\u067B\u0680\u067E\u06A6\u062A\u06C2\u067F\n\u0679\u067D\r\u067A\u067C"
        u"\u062B\u062C\u0681\u0684\u0683\u0685\u0686\u0687\u062D\u062E\u062F·\u068C\u0688\u0689\u068A"
        u" !\u068F\u068D\u0630\u0631\u0691\u0693)(\u0699\u0632,\u0696.\u0698"
        u"0123456789:;\u069A\u0633\u0634?"
        u"\u0635\u0636\u0637\u0638\u0639\u0641\u0642\u06A9\u06AA\u06AB\u06AF\u06B3\u06B1\u0644\u0645\u0646"
        u"\u06BA\u06BB\u06BC\u0648\u06C4\u06D5\u06C1\u06BE\u0621\u06CC\u06D0\u06D2\u064D\u0650\u064F\u0657"
        u"\u0654abcdefghijklmno" u"pqrstuvwxyz\u0655\u0651\u0653\u0656\u0670",
};

/* Clause A.2. */
static const uint16_t single_tables[LANGUAGES][TABLE_SIZE + 1] = {
    [TURKISH] =
        u"··········\f·····" u"····^···········" u"········{}·····\\" u"············[~]·" u"|······Ğ·İ······"
        u"···Ş············" u"···ç·€·ğ·ı······" u"···ş············",
    [SPANISH] =
        u"·········ç\f·····" u"····^···········" u"········{}·····\\" u"············[~]·" u"|Á·······Í·····Ó"
        u"·····Ú··········" u"·á···€···í·····ó" u"·····ú··········",
    [PORTUGUESE] =
        u"·····ê···ç\fÔô·Áá" u"··ΦΓ^ΩΠΨΣΘ·····Ê" u"········{}·····\\" u"············[~]·" u"|À·······Í·····Ó"
        u"·····Ú·····ÃÕ···" u"·Â···€···í·····ó" u"·····ú·····ãõ··â",
    [BENGALI] =
        u"@£$¥¿\"¤%&'\f*+·-/" u"<=>¡^¡_#*০১·২৩৪৫" u"৬৭৮৯য়ৠৡ\u09E2{}\u09E3৲৳৴৵\\" u"৶৷৸৹৺·······[~]·"
        u"|ABCDEFGHIJKLMNO" u"PQRSTUVWXYZ·····" u"·····€··········" u"················",
    [GUJARATI] =
        u"@£$¥¿\"¤%&'\f*+·-/" u"<=>¡^¡_#*।॥·૦૧૨૩" u"૪૫૬૭૮૯··{}·····\\" u"············[~]·"
        u"|ABCDEFGHIJKLMNO" u"PQRSTUVWXYZ·····" u"·····€··········" u"················",
    [HINDI] =
        u"@£$¥¿\"¤%&'\f*+·-/" u"<=>¡^¡_#*।॥·०१२३" u"४५६७८९\u0951\u0952{}\u0953\u0954क़ख़ग़\\"
        u"ज़ड़ढ़फ़य़ॠॡ\u0962\u0963॰ॱ·[~]·" u"|ABCDEFGHIJKLMNO" u"PQRSTUVWXYZ·····" u"·····€··········"
        u"················",
    [KANNADA] =
        u"@£$¥¿\"¤%&'\f*+·-/" u"<=>¡^¡_#*।॥·೦೧೨೩" u"೪೫೬೭೮೯ೞೱ{}ೲ····\\" u"············[~]·"
        u"|ABCDEFGHIJKLMNO" u"PQRSTUVWXYZ·····" u"·····€··········" u"················",
    [MALAYALAM] =
        u"@£$¥¿\"¤%&'\f*+·-/" u"<=>¡^¡_#*।॥·൦൧൨൩" u"൪൫൬൭൮൯൰൱{}൲൳൴൵ൺ\\" u"ൻർൽൾൿ·······[~]·"
        u"|ABCDEFGHIJKLMNO" u"PQRSTUVWXYZ·····" u"·····€··········" u"················",
    [ORIYA] =
        u"@£$¥¿\"¤%&'\f*+·-/" u"<=>¡^¡_#*।॥·୦୧୨୩" u"୪୫୬୭୮୯ଡ଼ଢ଼{}ୟ୰ୱ··\\" u"············[~]·"
        u"|ABCDEFGHIJKLMNO" u"PQRSTUVWXYZ·····" u"·····€··········" u"················",
    [PUNJABI] =
        u"@£$¥¿\"¤%&'\f*+·-/" u"<=>¡^¡_#*।॥·੦੧੨੩" u"੪੫੬੭੮੯ਖ਼ਗ਼{}ਜ਼ੜਫ਼\u0A75·\\" u"············[~]·"
        u"|ABCDEFGHIJKLMNO" u"PQRSTUVWXYZ·····" u"·····€··········" u"················",
    [TAMIL] =
        u"@£$¥¿\"¤%&'\f*+·-/" u"<=>¡^¡_#*।॥·௦௧௨௩" u"௪௫௬௭௮௯௳௴{}௵௶௷௸௺\\" u"············[~]·"
        u"|ABCDEFGHIJKLMNO" u"PQRSTUVWXYZ·····" u"·····€··········" u"················",
    [TELUGU] =
        u"@£$¥¿\"¤%&'\f*+·-/" u"<=>¡^¡_#*···౦౧౨౩" u"౪౫౬౭౮౯ౘౙ{}౸౹౺౻౼\\" u"౽౾౿·········[~]·"
        u"|ABCDEFGHIJKLMNO" u"PQRSTUVWXYZ·····" u"·····€··········" u"················",
    [URDU] =
        u"@£$¥¿\"¤%&'\f*+·-/" u"<=>¡^¡_#*\u0600\u0601·\u06F0\u06F1\u06F2\u06F3"
        u"\u06F4\u06F5\u06F6\u06F7\u06F8\u06F9\u060C\u060D{}\u060E\u060F\u0610\u0611\u0612\\"
        u"\u0613\u0614\u061B\u061F\u0640\u0652\u0658\u066B\u066C\u0672\u0673\u06CD[~]\u06D4"
        u"|ABCDEFGHIJKLMNO" u"PQRSTUVWXYZ·····" u"·····€··········" u"················",
};
/* clang-format on */

static const uint16_t *table_of(const uint16_t tables[][TABLE_SIZE + 1], uint8_t language)
{
    return language < LANGUAGES && tables[language][0] ? tables[language] : NULL;
}

bool shifts_apply(struct shifts shifts)
{
    return table_of(locking_tables, shifts.locking) || table_of(single_tables, shifts.single);
}

/* The next two give NO_CHARACTER for a code that has none. */
static uint32_t plain_character(struct shifts shifts, uint8_t code)
{
    const uint16_t *table = table_of(locking_tables, shifts.locking);
    if (code == GSM_ESCAPE)
        return NO_CHARACTER;
    return table ? table[code] : gsm_next(&BYTES(code), &(struct decoded_text){0});
}

static uint32_t escaped_character(struct shifts shifts, uint8_t code)
{
    const uint16_t *table = table_of(single_tables, shifts.single);
    if (table)
        return table[code];
    struct decoded_text flags = {0};
    const uint32_t character = gsm_next(&BYTES(GSM_ESCAPE, code), &flags);
    return flags.inexact ? NO_CHARACTER : character;
}

/* After an escape that its table does not know, a receiver shows the plain character, or else a space. */
struct decoded_text shifts_decode(struct arena *arena, struct shifts shifts, struct bytes septets)
{
    struct buf text = {.arena = arena};
    for (size_t i = 0; i < septets.len; i++) {
        const bool escaped = septets.data[i] == GSM_ESCAPE && i + 1 < septets.len;
        i += escaped;
        const uint8_t code = septets.data[i] % TABLE_SIZE;
        uint32_t character = escaped ? escaped_character(shifts, code) : NO_CHARACTER;
        if (character == NO_CHARACTER)
            character = plain_character(shifts, code);
        utf8_add(&text, character == NO_CHARACTER ? ' ' : character);
    }
    buf_text(&text);
    /* Some characters have two codes. */
    return (struct decoded_text){buf_bytes(&text), .inexact = true};
}

static bool encode_character(struct buf *out, struct shifts shifts, uint32_t character)
{
    for (uint8_t code = 0; code < (uint8_t)TABLE_SIZE; code++) {
        if (plain_character(shifts, code) == character) {
            buf_byte(out, code);
            return true;
        }
    }
    for (uint8_t code = 0; code < (uint8_t)TABLE_SIZE; code++) {
        if (escaped_character(shifts, code) == character) {
            buf_add(out, BYTES(GSM_ESCAPE, code));
            return true;
        }
    }
    return false;
}

bool shifts_encode(struct buf *out, struct shifts shifts, struct bytes text, struct error *error)
{
    while (text.len) {
        const uint8_t *const start = text.data;
        const uint32_t character = utf8_next(&text);
        if (character == NO_CHARACTER || !encode_character(out, shifts, character))
            return FAIL(error, "the shift tables that the header names have no '%.*s' (U+%04X)",
                        (int)(text.data - start), (const char *)start, character);
    }
    return true;
}
