<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="inlineStr"><is><t>y</t></is></c></row><row r="3"><c><v>1.5</v></c><c r="C3" t="b"><f>A1</f><v>1</v></c></row>
