"""Values computed apart from this project. They are accurate, but not certified.

- spectrum: bisection on an eigenvalue count, in 80-digit mpmath floats.
- exceptional: a sign change of the pole criterion, in 75-digit floats.
- sf, quantile: a contour integral at 36 and 48 digits.
- crossings: truncated sector matrices in doubles, good to about 10 digits.
- cumulants: the power series of the log-determinant, to 12 digits.
- statistic: the setosa irises. The pair for "hz" is from the vignette of the R package MVN.
"""

REFERENCE = {
    "spectrum": [
        {
            "dimension": 1,
            "beta": "1",
            "levels": [
                {
                    "value": "7.4274839040969593236837031702200946501105523193734e-2",
                    "multiplicity": 1,
                    "sector": 1,
                    "index": 0,
                },
                {
                    "value": "4.4810433055983145020223192134500588026653066909418e-2",
                    "multiplicity": 1,
                    "sector": 0,
                    "index": 0,
                },
                {
                    "value": "8.4190709499256767820339587130463103132346072656460e-3",
                    "multiplicity": 1,
                    "sector": 1,
                    "index": 1,
                },
                {
                    "value": "4.5868443191555503089647072751780169038425217818829e-3",
                    "multiplicity": 1,
                    "sector": 0,
                    "index": 1,
                },
                {
                    "value": "1.0799752247888469818319364794364251224184704177369e-3",
                    "multiplicity": 1,
                    "sector": 1,
                    "index": 2,
                },
                {
                    "value": "5.5193868469378812693949951413408065204517569910638e-4",
                    "multiplicity": 1,
                    "sector": 0,
                    "index": 2,
                },
            ],
        },
        {
            "dimension": 3,
            "beta": "1",
            "levels": [
                {
                    "value": "3.6849251470022450050570674291602966267124623700717e-2",
                    "multiplicity": 3,
                    "sector": 1,
                    "index": 0,
                },
                {
                    "value": "2.7569202653062693839227482678328097610327436862538e-2",
                    "multiplicity": 1,
                    "sector": 0,
                    "index": 0,
                },
                {
                    "value": "1.6878810271027060547063265766631386348773340623210e-2",
                    "multiplicity": 5,
                    "sector": 2,
                    "index": 0,
                },
                {
                    "value": "1.3155617496424838955952368431696002490512113395937e-2",
                    "multiplicity": 7,
                    "sector": "unchanged",
                    "index": 3,
                },
                {
                    "value": "5.0249987406414902082282585417924771075170027128947e-3",
                    "multiplicity": 9,
                    "sector": "unchanged",
                    "index": 4,
                },
                {
                    "value": "4.0023223952002683234110468839627724827569626476385e-3",
                    "multiplicity": 3,
                    "sector": 1,
                    "index": 1,
                },
            ],
        },
        {
            "dimension": 2,
            "beta": "0.1",
            "levels": [
                {
                    "value": "2.7722468430055085415762945091894147214320139820621e-6",
                    "multiplicity": 2,
                    "sector": 1,
                    "index": 0,
                },
                {
                    "value": "9.2420073410743039221794488077110454381316671563662e-7",
                    "multiplicity": 2,
                    "sector": "unchanged",
                    "index": 3,
                },
                {
                    "value": "5.4358361839807013154358646685741053206771782925252e-8",
                    "multiplicity": 1,
                    "sector": 0,
                    "index": 0,
                },
                {
                    "value": "3.6240117560349171601863125813340552654045961556582e-8",
                    "multiplicity": 2,
                    "sector": 2,
                    "index": 0,
                },
                {
                    "value": "9.0616625733061702314152705618157430444331013866068e-9",
                    "multiplicity": 2,
                    "sector": "unchanged",
                    "index": 4,
                },
                {
                    "value": "1.7769104441796601155217213434726989718986050620999e-10",
                    "multiplicity": 2,
                    "sector": 1,
                    "index": 1,
                },
            ],
        },
        {
            "dimension": 4,
            "beta": "5",
            "levels": [
                {
                    "value": "9.3939507783020108502566415707501574118317304091074e-4",
                    "multiplicity": 1,
                    "sector": 0,
                    "index": 0,
                },
                {
                    "value": "8.5583939778003763780973237761712917117266924795374e-4",
                    "multiplicity": 4,
                    "sector": 1,
                    "index": 0,
                },
                {
                    "value": "7.1283146050631415206698717629361812165037279305008e-4",
                    "multiplicity": 9,
                    "sector": 2,
                    "index": 0,
                },
                {
                    "value": "5.8958453992414625773924646975911125722607221292728e-4",
                    "multiplicity": 16,
                    "sector": "unchanged",
                    "index": 3,
                },
                {
                    "value": "5.8842254205506994750953055964608692530306140210263e-4",
                    "multiplicity": 1,
                    "sector": 0,
                    "index": 1,
                },
                {
                    "value": "5.5812173581313625344087330178213683075823305088792e-4",
                    "multiplicity": 4,
                    "sector": 1,
                    "index": 1,
                },
            ],
        },
        {
            "dimension": 2,
            "beta": "sqrt(2)",
            "levels": [
                {
                    "value": "6.8715491547357446080783727211226783963411548648574e-2",
                    "multiplicity": 2,
                    "sector": 1,
                    "index": 0,
                },
                {
                    "value": "5.6227788073537041781338831484224152068680963003403e-2",
                    "multiplicity": 1,
                    "sector": 0,
                    "index": 0,
                },
                {
                    "value": "4.0797373942147558688663405030964685530767757640490e-2",
                    "multiplicity": 2,
                    "sector": 2,
                    "index": 0,
                },
                {
                    "value": "3.1250000000000000000000000000000000000000000000000e-2",
                    "multiplicity": 2,
                    "sector": "unchanged",
                    "index": 3,
                },
                {
                    "value": "1.5625000000000000000000000000000000000000000000000e-2",
                    "multiplicity": 2,
                    "sector": "unchanged",
                    "index": 4,
                },
                {
                    "value": "1.3936200424080434651781503173371253585766101648624e-2",
                    "multiplicity": 2,
                    "sector": 1,
                    "index": 1,
                },
            ],
        },
    ],
    "exceptional": [
        {"dimension": 1, "m": 1, "beta": "2.9485358359858165022523642856388516106475797894670"},
        {"dimension": 1, "m": 2, "beta": "5.3658210421176055338078165018274034152176346700780"},
        {"dimension": 2, "m": 1, "beta": "1.6943728609640327141681984157171949374737338667175"},
        {"dimension": 3, "m": 1, "beta": "1.2597047494899128639295974923009889685320341539516"},
        {"dimension": 3, "m": 2, "beta": "2.0773063014942916208967109863864808608075554371465"},
        {"dimension": 10, "m": 1, "beta": "5.8297308322038275355428318902240855727172785390157e-1"},
        {"dimension": 10, "m": 10, "beta": "2.7157571299265886503690881890270262828794771025340"},
        {
            "dimension": 100,
            "m": 3,
            "beta": "2.7268568978235641477866096226250933536817783113662e-1",
        },
    ],
    "sf": [
        {"dimension": 1, "beta": "1", "x": "0.05", "sf": "7.40342812937763334726707480052e-1"},
        {"dimension": 1, "beta": "1", "x": "5", "sf": "4.12868212948091071199573323586e-16"},
        {"dimension": 3, "beta": "1", "x": "0.7", "sf": "4.22826155916181002762986037502e-2"},
        {"dimension": 10, "beta": "1", "x": "1.5", "sf": "1.76720150983516482634221875749e-46"},
        {"dimension": 2, "beta": "3", "x": "1.3", "sf": "2.01136192523271152292484323769e-2"},
        {"dimension": 3, "beta": "0.1", "x": "0.00003", "sf": "7.28186610883410552786650907557e-2"},
    ],
    "quantile": [
        {"dimension": 1, "beta": "1", "p": "0.95", "quantile": "3.7816358930109992229e-1"},
        {"dimension": 2, "beta": "1", "p": "0.95", "quantile": "5.5549083015859239352e-1"},
        {"dimension": 3, "beta": "1", "p": "0.95", "quantile": "6.8492558960147109422e-1"},
        {"dimension": 5, "beta": "1", "p": "0.95", "quantile": "8.5187450299102524391e-1"},
        {"dimension": 10, "beta": "1", "p": "0.95", "quantile": "9.8520303156138385738e-1"},
    ],
    "crossings": [
        {"dimension": 3, "families": ["0:0", "1:0"], "beta": "2.132471406"},
        {"dimension": 5, "families": ["0:0", "1:0"], "beta": "1.272023626"},
        {"dimension": 3, "families": ["1:1", "unchanged:4"], "beta": "1.506660748"},
    ],
    "cumulants": [
        {
            "dimension": 3,
            "beta": "1",
            "values": [
                "0.454724745765",
                "0.0157006887860",
                "0.00170050465999",
                "0.000323109976657",
                "8.80879433168e-5",
                "3.11119397531e-5",
            ],
        }
    ],
    "statistic": [
        {"beta": "hz", "statistic": "0.9488453", "lognormal_pvalue": "0.04995356"},
        {"beta": "1", "statistic": "0.782843341632"},
    ],
}
