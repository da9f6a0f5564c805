import { FORM_SPECIMENS } from "../../audit/test/form-specimens.ts";

export const plugin = { name: "specimens", interfaceVersion: 1, methods: Object.values(FORM_SPECIMENS) };
