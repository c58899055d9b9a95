/** Statements as banks write them: the text, the first field's name, and the number of rows. */
export const STATEMENTS: Record<string, readonly [text: string, firstName: string, rows: number]> = {
  "German, account lines and a blank line": [
    "Umsatzanzeige;Datei erstellt am: 01.02.2024 10:00\n\nIBAN;DE12 3456 7890\nKontoname;Girokonto\nBank;Sparbank\nKunde;Max Muster\nSaldo;1.234,56;EUR\n\nSortierung;Datum absteigend\n\nIn der Datei fehlen vorgemerkte Umsätze, sofern vorhanden.\n\nBuchung;Valuta;Empfänger;Betrag;Währung\n31.01.2024;31.01.2024;Markt;-12,30;EUR\n",
    "Buchung",
    1,
  ],
  "German, padded account lines": ["Konto:;Giro;\nInhaber:;Max;\nTag;Text;Betrag\n31.01.2024;Markt;-12,30\n", "Tag", 1],
  "German, no rows": ['"Konto:";"Giro";\n"Saldo:";"5,00 EUR";\n\n"Tag";"Text";"Betrag";\n', "Tag", 0],
  "German, no header under a title": [
    "Umsätze Girokonto\n31.01.2024;Markt;-12,30\n01.02.2024;Lohn;900,00\n",
    "field1",
    2,
  ],
  "German, a wide line and empty quotes": [
    '"Karte";"Visa";"Gold";"EUR"\n""\n"Tag";"Text";"Betrag"\n"31.01.24";"Markt";"-1,30"\n',
    "Tag",
    1,
  ],
  "Austrian, one row": ["AT611904300234573201;Bezahlung Karte;31.01.2024;31.01.2024;-12,30;EUR\n", "field1", 1],
  "French, account lines": [
    "Numéro Compte ;0123456X020\nType ;CCP\nDate ;31/01/2024\nSolde (EUROS) ;1234,56\n\nDate;Libellé;Montant(EUROS)\n30/01/2024;ACHAT CB;-12,30\n",
    "Date",
    1,
  ],
  "French, a wide account line and no header": [
    "Compte de chèques;Compte;****1234;31/01/2024;;1 234,56\n\n30/01/2024;PAIEMENT;CB;MARCHE;-12,30\n29/01/2024;VIREMENT;SEPA;PAIE;900,00\n",
    "field1",
    2,
  ],
  "French, an account line as wide as the table": [
    "Compte 00012345;31/01/2024;99,37\n\nDate;Libellé;Montant\n30/01/2024;ACHAT;-12,30\n",
    "Date",
    1,
  ],
  "French, a wide account line straight above the header": [
    "Compte courant;00012345;EUR;31/01/2024;99,37\nDate;Libellé;Montant\n30/01/2024;ACHAT;-12,30\n",
    "Date",
    1,
  ],
  "French, month names": ["3 janv. 2024;Marché;-12,30\n4 févr. 2024;Paie;900,00\n", "field1", 2],
  "Dutch, tabs and compact dates": [
    "123456789\tEUR\t20240130\t100,00\t87,70\t20240130\t-12,30\tBEA Markt\n123456789\tEUR\t20240131\t87,70\t80,00\t20240131\t-7,70\tBEA Bus\n",
    "field1",
    2,
  ],
  "Dutch, a reference with letters": [
    "30-01-2024,AB12X,Markt,-12.30\n31-01-2024,4411,Bus,-7.70\n31-01-2024,4412,Bus,-7.70\n",
    "field1",
    3,
  ],
  "Swedish, a title with commas": [
    "* Transaktioner Period 2024-01-01 – 2024-01-31, skapad 2024-02-01\nRadnummer,Datum,Text,Belopp\n1,2024-01-30,ICA,-12.30\n",
    "Radnummer",
    1,
  ],
  "Norwegian, details with a header of their own": [
    "Konto;Navn;Valuta;Inngående;Utgående\n1234.56.78901;Brukskonto;NOK;100,00;87,70\n\nDato;Tekst;Beløp\n30.01.2024;Rema;-12,30\n",
    "Dato",
    1,
  ],
  "Finnish, details as wide as the table": [
    "Tili,Nimi,Saldo\n123456,Käyttötili,5.00\n\nPäivä,Saaja,Määrä\n30.01.2024,Kauppa,-2.30\n",
    "Päivä",
    1,
  ],
  "Danish, debit and credit": ["30.01.2024;Netto;12,30;\n31.01.2024;Løn;;900,00\n", "field1", 2],
  "British, account lines": [
    '"Account Name:","Current ****1234"\n"Account Balance:","£87.70"\n\n"Date","Type","Paid out","Paid in"\n"30 Jan 2024","Visa","£12.30",""\n',
    "Date",
    1,
  ],
  "British, thousands in quotes": ['30/01/2024,RENT,"-1,200.00"\n31/01/2024,BUS,-7.70\n', "field1", 2],
  "American, a summary above": [
    'Description,,Summary Amt.\nBeginning balance as of 01/01/2024,,"100.00"\nTotal credits,,"0.00"\nTotal debits,,"-12.30"\n\nDate,Description,Amount,Running Bal.\n01/30/2024,SHOP,"-12.30","87.70"\n',
    "Date",
    1,
  ],
  "American, names of the account straight above": [
    "Account,Checking\nOwner,Ann Lee\nDate,Payee,Amount\n01/30/2024,SHOP,-12.30\n",
    "Date",
    1,
  ],
  "American, stars and empty cells": [
    '"01/30/2024","-12.30","*","","SHOP"\n"01/31/2024","-7.70","*","101","CHECK"\n',
    "field1",
    2,
  ],
  "Australian, signs in quotes": [
    '30/01/2024,"-12.30","SHOP","+87.70"\n31/01/2024,"+900.00","PAY","+987.70"\n',
    "field1",
    2,
  ],
  "New Zealand, no header under account lines": [
    "Account:,12-3456-0012345-00\nFrom:,01/01/2024\n30/01/2024,SHOP,-12.30\n",
    "field1",
    1,
  ],
  "Swiss, formulas and apostrophes": [
    'Datum von:;="01.01.2024"\nKonto:;="CH9300762011623852957"\nWährung:;="CHF"\n\nDatum;Text;Gutschrift;Lastschrift\n\n30.01.2024;Miete;;-1\'200.00\n',
    "Datum",
    1,
  ],
  "Japanese, a card line and no header": [
    "山田　太郎　様,4980-12**-****-****,ＶＩＳＡ\n2024/01/30,コンビニ,580,1,1,580,\n2024/01/31,書店,1250,1,1,1250,\n",
    "field1",
    2,
  ],
  "Japanese, dates with units": ["2024年1月30日,コンビニ,580\n2024年1月31日,書店,1250\n", "field1", 2],
  "Chinese, padded lines": [
    "支付账单明细,,,\n昵称：[小明],,,\n起始时间：[2024-01-01 00:00:00],,,\n,,,\n共1笔记录,,,\n------明细列表------,,,\n交易时间,交易对方,收/支,金额(元)\n2024-01-30 10:00:00,超市,支出,¥12.30\n",
    "交易时间",
    1,
  ],
};
