// Linked into the program. It lets any thread call web/services.js on the page's thread.
addToLibrary({
  callPageService__proxy: "sync",
  callPageService__sig: "ppp",
  callPageService__deps: ["$stringToNewUTF8", "$UTF8ToString"],
  callPageService: (service, text) => stringToNewUTF8(String(Module["services"][UTF8ToString(service)](UTF8ToString(text)) ?? "")),
});
